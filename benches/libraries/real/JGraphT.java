package real;

import java.util.Random;
import java.util.function.Supplier;
import org.jgrapht.Graph;
import org.jgrapht.alg.scoring.BetweennessCentrality;
import org.jgrapht.alg.scoring.ClosenessCentrality;
import org.jgrapht.alg.scoring.PageRank;
import org.jgrapht.alg.shortestpath.FloydWarshallShortestPaths;
import org.jgrapht.generate.BarabasiAlbertGraphGenerator;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.builder.GraphTypeBuilder;
import org.jgrapht.util.SupplierUtil;

/** Analyses of networks in JGraphT. */
public final class JGraphT {
    private JGraphT() {}

    /** An undirected network with hubs, and about four edges for each vertex. */
    private static Graph<Integer, DefaultWeightedEdge> network(int size, boolean weighted) {
        Graph<Integer, DefaultWeightedEdge> graph = GraphTypeBuilder.undirected()
                .weighted(weighted)
                .vertexSupplier(SupplierUtil.createIntegerSupplier())
                .edgeClass(DefaultWeightedEdge.class)
                .buildGraph();
        Random random = new Random(1);
        new BarabasiAlbertGraphGenerator<Integer, DefaultWeightedEdge>(5, 4, size, random).generateGraph(graph);
        if (weighted) {
            graph.edgeSet().forEach(edge -> graph.setEdgeWeight(edge, 1 + 9 * random.nextDouble()));
        }
        return graph;
    }

    /** How many shortest paths pass through each vertex. */
    public static class Betweenness implements Supplier<Object> {
        private final Graph<Integer, DefaultWeightedEdge> graph = network(300, false);

        @Override
        public Object get() {
            return new BetweennessCentrality<>(graph).getScores();
        }
    }

    /** How near each vertex is to all others. */
    public static class Closeness implements Supplier<Object> {
        private final Graph<Integer, DefaultWeightedEdge> graph = network(400, true);

        @Override
        public Object get() {
            return new ClosenessCentrality<>(graph).getScores();
        }
    }

    /** The distance of every pair of vertices, and the first step from one to the other. */
    public static class FloydWarshall implements Supplier<Object> {
        private final Graph<Integer, DefaultWeightedEdge> graph = network(260, true);

        @Override
        public Object get() {
            FloydWarshallShortestPaths<Integer, DefaultWeightedEdge> paths = new FloydWarshallShortestPaths<>(graph);
            int size = graph.vertexSet().size();
            double[][] distances = new double[size][size];
            Integer[][] firstHops = new Integer[size][size];
            for (int from = 0; from < size; from++) {
                for (int to = 0; to < size; to++) {
                    distances[from][to] = paths.getPathWeight(from, to);
                    firstHops[from][to] = paths.getFirstHop(from, to);
                }
            }
            return new Object[] {distances, firstHops};
        }
    }

    /** The rank of each vertex, to a tolerance that suits scores of about 1 / 40,000. */
    public static class PageRanks implements Supplier<Object> {
        private final Graph<Integer, DefaultWeightedEdge> graph = network(40_000, false);

        @Override
        public Object get() {
            return new PageRank<>(graph, 0.85, 100, 1e-12).getScores();
        }
    }
}
