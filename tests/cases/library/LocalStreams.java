// Streams, collectors and optionals over an iteration's own data, and over data that it only reads.
// expect: fork sums
// expect: fork groups
// expect: fork texts
package localstreams;

import java.util.*;
import java.util.function.Function;
import java.util.stream.*;

public class LocalStreams {
    record Sale(String shop, int cents) {}

    static Stream<Sale> above(List<Sale> sales, int least) {
        return sales.stream().filter(sale -> sale.cents() > least);
    }

    static void sums(List<Sale> sales, int[] weights, long[] out) {
        for (int i = 0; i < out.length; i++) {
            int least = i;
            out[i] = above(sales, i).mapToLong(Sale::cents).sum()
                    + Arrays.stream(weights).map(weight -> weight * least).distinct().max().orElse(0);
        }
    }

    static long busiest(List<Sale> sales, int least) {
        Map<String, List<Sale>> byShop = above(sales, least).collect(Collectors.groupingBy(Sale::shop));
        byShop.values().forEach(group -> group.remove(0));
        Map<Integer, Long> sizes = byShop.values().stream()
                .collect(Collectors.groupingBy(List::size, TreeMap::new, Collectors.counting()));
        return sizes.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(entry -> entry.getKey() * 100 + entry.getValue())
                .orElse(-1L);
    }

    static void groups(List<Sale> sales, long[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = busiest(sales, i);
        }
    }

    static void texts(List<Sale> sales, long[] out) {
        for (int i = 0; i < out.length; i++) {
            Function<Sale, String> label = sale -> sale.shop() + sale.cents() % 3;
            String all = above(sales, i).map(label).distinct().sorted().collect(Collectors.joining(","));
            out[i] = all.chars().filter(Character::isDigit).count() + all.hashCode();
        }
    }

    public static void main(String[] args) {
        List<Sale> sales = new ArrayList<>();
        for (int i = 0; i < 50; i++) {
            sales.add(new Sale("shop" + i * i % 7, i * 37 % 61));
        }
        long[] out = new long[64];
        sums(sales, new int[] {3, 1, 4, 1, 5}, out);
        System.out.println(Arrays.toString(out));
        groups(sales, out);
        System.out.println(Arrays.toString(out));
        texts(List.copyOf(sales), out);
        System.out.println(Arrays.toString(out));
    }
}
