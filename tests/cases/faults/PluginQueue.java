// A guard tests the class of a variable that is an Object already, so a cast would be redundant.
package pluginqueue;

public class PluginQueue {
    interface Step {
        int weight(int i);
    }

    static final class Doubling implements Step {
        @Override
        public int weight(int i) {
            return 2 * i;
        }
    }

    static void weigh(Object plugin, int[] weights) {
        for (int i = 0; i < weights.length; i++) {
            weights[i] = ((Doubling) plugin).weight(i);
        }
    }

    public static void main(String[] args) {
        int[] weights = new int[9];
        weigh(new Doubling(), weights);
        System.out.println(weights[8]);
    }
}
