// A bound says nothing of a unique argument, but the loop that fills it must still run before the call that takes it.
package handedoverlater;

public class HandedOverLater {
    /*@Region("public Seen")*/
    public interface Sink {
        /*@Effects("writes Seen; total")*/ void take(/*@Unique*/ Box box);
    }

    public static final class Box { long value; }

    static class Recorder implements Sink {
        /*@In("Seen")*/ long seen;

        public void take(Box box) { if (box != null) seen = box.value; }
    }

    static long fill(Sink sink, int n) {
        Box box = new Box();
        long sum = 0;
        for (int i = 0; i < n; i++) box.value += i;
        sink.take(box);
        for (int i = 0; i < n; i++) sum += i * i;
        return sum;
    }

    public static void main(String[] args) {
        Recorder recorder = new Recorder();
        System.out.println(fill(recorder, 10) + " " + recorder.seen);
    }
}
