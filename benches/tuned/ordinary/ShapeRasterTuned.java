package ordinary;

import support.Parallel;

/** Rows in parallel. */
public class ShapeRasterTuned extends ShapeRaster {
    @Override
    public Object get() {
        double[][] field = new double[SIZE][SIZE];
        Parallel.each(0, SIZE, y -> {
            for (int x = 0; x < SIZE; x++) {
                field[y][x] = scene.distance(x, y);
            }
        });
        return field;
    }
}
