package real;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import smile.classification.KNN;
import smile.clustering.DBSCAN;
import smile.math.distance.EuclideanDistance;
import smile.mds.SammonMapping;
import smile.stat.distribution.MultivariateGaussianMixture;
import support.Samples;

/** Machine learning in Smile. */
public final class Smile {
    private Smile() {}

    /** Classifies samples by their five nearest neighbours. */
    public static class KnnPredict implements Supplier<Object> {
        private final KNN<double[]> classifier = KNN.learn(
                Samples.clusters(3000, 16, 10, 0.3, 1), IntStream.range(0, 3000).map(i -> i % 10).toArray(), 5);
        private final double[][] samples = Samples.clusters(500, 16, 10, 0.3, 2);

        @Override
        public Object get() {
            return classifier.predict(samples);
        }
    }

    /** Clusters points by density. */
    public static class Dbscan implements Supplier<Object> {
        private final double[][] points = Samples.clusters(3000, 8, 10, 0.08, 1);

        @Override
        public Object get() {
            return new DBSCAN<>(points, new EuclideanDistance(), 10, 0.18).getClusterLabel();
        }
    }

    /** Lays points out in the plane, in at most 30 steps from their first two coordinates. */
    public static class Sammon implements Supplier<Object> {
        private final double[][] points = Samples.clusters(500, 10, 5, 0.2, 1);
        private final double[][] distances = smile.math.Math.pdist(points);
        private final double[][] start = Arrays.stream(points).map(p -> Arrays.copyOf(p, 2)).toArray(double[][]::new);

        @Override
        public Object get() {
            SammonMapping mapping = new SammonMapping(distances, start, 0.2, 1e-4, 30);
            return new Object[] {mapping.getCoordinates(), mapping.getStress()};
        }
    }

    /** Fits five Gaussians with full covariances. */
    public static class GaussianMixture implements Supplier<Object> {
        private final double[][] points = Samples.clusters(1500, 8, 5, 0.15, 1);

        @Override
        public Object get() {
            smile.math.Math.setSeed(1);
            return new MultivariateGaussianMixture(points, 5).getComponents().stream()
                    .map(part -> new Object[] {part.priori, part.distribution.mean(), part.distribution.cov()})
                    .toArray();
        }
    }
}
