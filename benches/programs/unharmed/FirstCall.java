package unharmed;

/** A whole program that calls one matrix operation once. It could be forked, but ends before threads would repay their start. */
public final class FirstCall {
    private FirstCall() {}

    static double[][] gram(double[][] rows) {
        double[][] products = new double[rows.length][rows.length];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < rows.length; j++) {
                double sum = 0;
                for (int k = 0; k < rows.length; k++) {
                    sum += rows[i][k] * rows[j][k];
                }
                products[i][j] = sum;
            }
        }
        return products;
    }

    public static void main(String[] args) {
        double[][] rows = new double[350][350];
        for (int i = 0; i < rows.length; i++) {
            rows[i][i * 7 % rows.length] = i;
        }
        System.out.println((long) gram(rows)[349][349]);
    }
}
