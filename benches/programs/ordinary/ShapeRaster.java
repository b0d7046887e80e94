package ordinary;

import java.util.function.Supplier;

/** Samples a scene whose shape is known only through an interface. */
public class ShapeRaster implements Supplier<Object> {
    public interface Shape {
        double distance(double x, double y);
    }

    record Circle(double centreX, double centreY, double radius) implements Shape {
        @Override
        public double distance(double x, double y) {
            return Math.hypot(x - centreX, y - centreY) - radius;
        }
    }

    record Union(Shape first, Shape second) implements Shape {
        @Override
        public double distance(double x, double y) {
            return Math.min(first.distance(x, y), second.distance(x, y));
        }
    }

    static final int SIZE = 400;

    final Shape scene = new Union(new Circle(90, 120, 60), new Union(new Circle(250, 200, 80), new Circle(40, 330, 25)));

    public static double[][] sample(Shape shape, int size) {
        double[][] field = new double[size][size];
        for (int y = 0; y < size; y++) {
            for (int x = 0; x < size; x++) {
                field[y][x] = shape.distance(x, y);
            }
        }
        return field;
    }

    @Override
    public Object get() {
        return sample(scene, SIZE);
    }
}
