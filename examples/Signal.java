/** Two things that Plait does to plain Java: it fuses the loops of {@code energy}, and forks that of {@code tone}. */
public class Signal {
    static double energy(double[] signal, double gain) {
        double[] scaled = new double[signal.length];
        for (int i = 0; i < signal.length; i++) {
            scaled[i] = signal[i] * gain;
        }
        double energy = 0;
        for (int i = 0; i < signal.length; i++) {
            energy += scaled[i] * scaled[i];
        }
        return energy;
    }

    static void tone(double[] out, double pitch) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.sin(pitch * i) * Math.exp(-1e-6 * i);
        }
    }

    public static void main(String[] args) {
        double[] signal = new double[2_000_000];
        double total = 0;
        for (int note = 1; note <= 30; note++) {
            tone(signal, 0.001 * note);
            total += energy(signal, 0.5);
        }
        System.out.println(total);
    }
}
