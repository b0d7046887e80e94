package app;

import core.Generator;
import core.Roots;

@Generator.Wanted
class Spread {
    static double ofRoots() {
        double[] roots = new double[Sizes.count()];
        Roots.fill(roots, roots.length);
        return of(roots);
    }

    static double of(double[] xs) {
        double sum = 0, squares = 0;
        for (int i = 0; i < xs.length; i++) {
            sum += xs[i];
        }
        for (int i = 0; i < xs.length; i++) {
            squares += xs[i] * xs[i];
        }
        return squares - sum * sum / xs.length;
    }
}
