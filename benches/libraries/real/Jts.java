package real;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.distance.DiscreteHausdorffDistance;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** Operations on tracks in the JTS Topology Suite. */
public final class Jts {
    private Jts() {}

    private static final GeometryFactory FACTORY = new GeometryFactory();

    /** Steps of length 1, in a direction that wanders. */
    private static LineString track(int length, long seed) {
        Random random = new Random(seed);
        Coordinate[] points = new Coordinate[length];
        points[0] = new Coordinate(0, 0);
        double heading = 0;
        for (int i = 1; i < length; i++) {
            heading += random.nextDouble() - 0.5;
            points[i] = new Coordinate(points[i - 1].x + Math.cos(heading), points[i - 1].y + Math.sin(heading));
        }
        return FACTORY.createLineString(points);
    }

    private static double[] ordinates(Coordinate[] points) {
        double[] ordinates = new double[2 * points.length];
        Arrays.setAll(ordinates, i -> points[i / 2].getOrdinate(i % 2));
        return ordinates;
    }

    /** How far two tracks are apart, and where. */
    public static class Hausdorff implements Supplier<Object> {
        private final LineString first = track(1200, 1);
        private final LineString second = track(1200, 2);

        @Override
        public Object get() {
            DiscreteHausdorffDistance distance = new DiscreteHausdorffDistance(first, second);
            return new Object[] {distance.distance(), ordinates(distance.getCoordinates())};
        }
    }

    /** Simplifies a geometry of many tracks. */
    public static class Simplify implements Supplier<Object> {
        private final Geometry tracks = FACTORY.createMultiLineString(
                IntStream.range(0, 1000).mapToObj(i -> track(500, i)).toArray(LineString[]::new));

        @Override
        public Object get() {
            Geometry simple = DouglasPeuckerSimplifier.simplify(tracks, 1);
            double[][] lines = new double[simple.getNumGeometries()][];
            Arrays.setAll(lines, i -> ordinates(simple.getGeometryN(i).getCoordinates()));
            return lines;
        }
    }
}
