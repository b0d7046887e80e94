// A guard names the class of an array of a private interface. The interface stays closed when the output is read again.
package privateinterfacearray;

public class PrivateInterfaceArray {
    private interface Shape {
        double area(double size);

        double edge(double size);
    }

    private static final class Square implements Shape {
        @Override
        public double area(double size) {
            return size * size;
        }

        @Override
        public double edge(double size) {
            return 4 * size;
        }
    }

    private static final class Disc implements Shape {
        @Override
        public double area(double size) {
            return Math.PI * size * size;
        }

        @Override
        public double edge(double size) {
            if (size == 2) {
                System.out.println("edge of a disc");
            }
            return 2 * Math.PI * size;
        }
    }

    private static void fill(Shape[] shapes) {
        for (int i = 0; i < shapes.length; i++) {
            shapes[i] = i % 3 == 0 ? new Square() : new Disc();
        }
    }

    static double ratio(Shape shape, double size) {
        return shape.area(size) / shape.edge(size);
    }

    public static void main(String[] args) {
        Shape[] shapes = new Shape[300];
        fill(shapes);
        double[] ratios = new double[shapes.length];
        for (int i = 0; i < shapes.length; i++) {
            ratios[i] = ratio(shapes[i], i + 1);
        }
        System.out.println(java.util.Arrays.hashCode(ratios));
    }
}
