package plait.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedList;
import java.util.Random;
import java.util.Set;

/** Guards say what is so, and never throw. */
final class GuardFacts {
    private GuardFacts() {}

    public static void main(String[] args) {
        rangesAndKinds();
        aRangeThatChangesIsScannedAgain();
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            identityAgreesWithTheJdk(random);
        }
    }

    private static void aRangeThatChangesIsScannedAgain() {
        Object[] cells = new Object[1000];
        Arrays.setAll(cells, i -> new Object());
        Check.that(Guards.distinct(cells, 0, 999) && Guards.distinct(cells, 0, 999), "distinct twice");
        cells[999] = cells[1];
        Check.that(!Guards.distinct(cells, 1, 1000), "another range of the same length");
        cells[998] = cells[0];
        Check.that(!Guards.distinct(cells, 0, 999), "the same range with a repeat");
    }

    private static void rangesAndKinds() {
        int[][] grid = {new int[3], new int[2], null};
        Check.that(Guards.rows(grid, 0, 2, 2) && !Guards.rows(grid, 0, 2, 3), "row lengths");
        Check.that(!Guards.rows(grid, 0, 3, 0) && !Guards.rows(new Object[] {""}, 0, 1, 0), "what is no row");
        Check.that(Guards.nonNull(grid, 0, 2) && !Guards.nonNull(grid, 1, 3), "nulls");
        Check.that(Guards.exact(grid, 0, 2, int[].class) && !Guards.exact(grid, 0, 2, Object.class), "classes");
        Check.that(!Guards.exact(grid, 0, 3, int[].class), "null has no class");
        Check.that(Guards.excludes(grid, 1, 3, grid[0]) && !Guards.excludes(grid, 0, 3, grid[1]), "members");
        Check.that(Guards.rows(null, 4, 4, 1) && Guards.distinct(null, 9, -9), "empty ranges hold");
        Check.that(!Guards.nonNull(grid, -1, 1) && !Guards.distinct(grid, 0, (1L << 32) + 1), "ranges outside");
        for (Object other : new Object[] {null, new int[1], new LinkedList<>(Arrays.asList(1))}) {
            Check.that(!Guards.nonNull(other, 0, 1) && !Guards.disjoint(grid, 0, 1, other, 0, 1), "other kinds");
        }
        Check.that(Guards.min(-1, 1) == -1 && Guards.max(-1, 1) == 1, "min and max");
    }

    private static void identityAgreesWithTheJdk(Random random) {
        int size = 2 + random.nextInt(200);
        Object[] all = new Object[size];
        // Equal but distinct objects, some nulls, and perhaps one object twice.
        Arrays.setAll(all, i -> random.nextInt(10) == 0 ? null : new ArrayList<String>());
        all[random.nextInt(size)] = all[random.nextInt(size)];
        Object elements = random.nextBoolean() ? all : new ArrayList<>(Arrays.asList(all));
        int cut = random.nextInt(size);
        long objects = Arrays.stream(all, cut, size).filter(object -> object != null).count();
        Check.equal(setOf(all, cut, size).size() == objects, Guards.distinct(elements, cut, size), "distinct");
        boolean disjoint = Collections.disjoint(setOf(all, 0, cut), setOf(all, cut, size));
        Check.equal(disjoint, Guards.disjoint(all, 0, cut, elements, cut, size), "disjoint");
    }

    private static Set<Object> setOf(Object[] all, int from, int to) {
        Set<Object> set = Collections.newSetFromMap(new IdentityHashMap<>());
        set.addAll(Arrays.asList(all).subList(from, to));
        set.remove(null);
        return set;
    }
}
