package everyday;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import support.Samples;

/** Keeps the best so far, and its name, over the keys of a map. The helper walks the same map's values. */
public class DepotSite implements Supplier<Object> {
    static class Town {
        private final double latitude;
        private final double longitude;
        private final int population;

        Town(double latitude, double longitude, int population) {
            this.latitude = Math.toRadians(latitude);
            this.longitude = Math.toRadians(longitude);
            this.population = population;
        }

        int getPopulation() {
            return population;
        }

        double kilometresTo(Town other) {
            double north = Math.sin((other.latitude - latitude) / 2);
            double east = Math.sin((other.longitude - longitude) / 2);
            double chord = north * north + Math.cos(latitude) * Math.cos(other.latitude) * east * east;
            assert chord >= 0 : "negative chord " + chord;
            return 2 * 6371 * Math.asin(Math.sqrt(chord));
        }
    }

    final Map<String, Town> towns = new HashMap<>();

    public DepotSite() {
        Random random = new Random(1);
        for (String name : Samples.words(500, 1)) {
            towns.put(name, new Town(45 + 10 * random.nextDouble(), 20 * random.nextDouble(), random.nextInt(90_000)));
        }
    }

    double deliveryCost(Town depot) {
        double cost = 0;
        for (Town town : towns.values()) {
            cost += town.getPopulation() * depot.kilometresTo(town);
        }
        return cost;
    }

    @Override
    public Object get() {
        String best = null;
        double lowest = Double.POSITIVE_INFINITY;
        for (String name : towns.keySet()) {
            double cost = deliveryCost(towns.get(name));
            if (cost < lowest) {
                lowest = cost;
                best = name;
            }
        }
        return List.of(best, lowest);
    }
}
