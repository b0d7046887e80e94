// javac numbers accessor methods in the order of their first use, and a default serialVersionUID counts their names.
// flags: --release 8
package renumberedaccess;

import java.io.ObjectStreamClass;
import java.io.Serializable;

@SuppressWarnings("serial")
public class RenumberedAccess implements Serializable {
    private long gain = 3;
    private double[] samples = new double[20];

    final class Scaler {
        void run(int n) {
            for (int i = 0; i < n; i++) {
                double level = Math.sqrt(gain + i);
                samples[i] = level;
            }
        }
    }

    public static void main(String[] args) {
        RenumberedAccess track = new RenumberedAccess();
        track.new Scaler().run(20);
        long uid = ObjectStreamClass.lookup(RenumberedAccess.class).getSerialVersionUID();
        System.out.println(track.samples[19] + " " + uid);
    }
}
