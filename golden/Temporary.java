/** The array between a producer and a sum disappears, and a short input still throws what it did. */
public class Temporary {
    static double energy(double[] signal, double gain, int n) {
        double[] scaled = new double[n];
        for (int i = 0; i < n; i++) {
            scaled[i] = signal[i] * gain;
        }
        double energy = 0;
        for (int i = 0; i < n; i++) {
            energy += scaled[i] * scaled[i];
        }
        return energy;
    }

    public static void main(String[] args) {
        for (int n : new int[] {3, 0, 4, -1}) {
            try {
                System.out.println(energy(new double[] {1.5, -2, 0.1}, 0.7, n));
            } catch (RuntimeException e) {
                System.out.println(e);
            }
        }
    }
}
