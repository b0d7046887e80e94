// The order in which an anonymous class first uses its captures fixes its constructor, and so its default serialVersionUID.
package storedcurve;

import java.io.ObjectStreamClass;
import java.io.Serializable;

public class StoredCurve {
    interface Job extends Serializable {
        void run();
    }

    @SuppressWarnings("serial")
    static Job scale(final double[] points, final int first, final long gain, final int last) {
        return new Job() {
            @Override
            public void run() {
                for (int i = first; i < last; i++) {
                    double factor = Math.sqrt(gain + i);
                    points[i] *= factor;
                }
            }
        };
    }

    public static void main(String[] args) {
        double[] points = {1, 2, 3, 4};
        Job job = scale(points, 1, 7, 4);
        job.run();
        System.out.println(points[3] + " " + ObjectStreamClass.lookup(job.getClass()).getSerialVersionUID());
    }
}
