// A guard would name a deprecated class in a method that does not.
package retiredmeter;

public class RetiredMeter {
    @SuppressWarnings("deprecation")
    final Old.Meter[] meters = {new Old.Meter(), new Old.Meter(), new Old.Meter()};

    void advance() {
        for (int i = 0; i < meters.length; i++) {
            meters[i].add(i);
        }
    }

    public static void main(String[] args) {
        RetiredMeter site = new RetiredMeter();
        site.advance();
        System.out.println(site.meters[2].reading);
    }
}

class Old {
    @Deprecated
    public static class Meter {
        double reading;

        public void add(int hours) {
            reading += Math.sqrt(hours);
        }
    }
}
