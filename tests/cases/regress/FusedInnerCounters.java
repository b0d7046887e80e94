// Two inner loops that can be fused count with outer locals, whose last values are read after the outer loop.
// expect: fork main
package fusedinnercounters;

public class FusedInnerCounters {
    public static void main(String[] args) {
        int width = 50;
        int j = -1;
        int k = -1;
        int[] out = new int[400];
        for (int i = 0; i < 400; i++) {
            int[] u = new int[width];
            int[] v = new int[width];
            for (j = 0; j < width; j++) {
                u[j] = i + j;
            }
            for (k = 0; k < width; k++) {
                v[k] = u[k] * 2;
            }
            out[i] = v[3];
        }
        System.out.println(j + " " + k + " " + out[399]);
    }
}
