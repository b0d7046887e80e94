// Sequential streams with costly functions, and all that may follow those.
// expect: fork ranges
// expect: fork grouped
// expect: fork matched
// expect: fork printed
package pipelines;

import java.util.*;
import java.util.stream.*;

public class Pipelines {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (NullPointerException e) {
            System.out.println(e.getClass().getName());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }

    static double ranges(int n) {
        double sum = IntStream.range(0, n).asDoubleStream().map(Pipelines::work).sum();
        return sum + LongStream.rangeClosed(1, n).filter(i -> work(i) > 0).mapToDouble(i -> work(-i)).limit(9).sum();
    }

    static Map<Integer, Double> grouped(int n) {
        return IntStream.range(0, n).boxed().collect(Collectors.toMap(i -> i, i -> work(100 / (50 - i)), Double::sum, TreeMap::new));
    }

    static void matched(double[] values) {
        if (Arrays.stream(values).anyMatch(value -> work(value) > 1.7)) {
            System.out.println("found");
        }
    }

    static void printed(Collection<String> words) {
        words.stream().peek(System.out::print).map(word -> word + work(word.length())).skip(3).forEach(System.out::println);
    }

    static List<Double> counted(List<String> words, int[] calls) {
        return words.stream().map(word -> work(calls[0]++)).collect(Collectors.toList());
    }

    static double meddled(List<String> words, double[] scale) {
        return words.stream().mapToDouble(word -> work(word.length() * scale[0])).peek(value -> scale[0] += value).sum();
    }

    public static void main(String[] args) {
        System.out.println(ranges(80) + " " + grouped(45));
        attempt(() -> grouped(80));
        matched(new Random(4).doubles(90).toArray());
        List<String> words = new ArrayList<>();
        for (int i = 0; i < 50; i++) {
            words.add("z".repeat(i % 11));
        }
        printed(words);
        System.out.println(counted(words, new int[1]) + " " + meddled(words, new double[] {1}));
        words.set(30, null);
        attempt(() -> printed(words));
    }
}
