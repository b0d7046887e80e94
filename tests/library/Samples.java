import java.awt.Color;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.*;
import java.time.temporal.ChronoUnit;
import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.*;
import java.util.zip.*;

/** Makes receivers and arguments. Each sample is made anew for each trial. */
final class Samples {
    interface Maker {
        Object make(World world) throws Exception;
    }

    record Sample(Class<?> type, Maker maker) {}

    static final List<Sample> ALL = new ArrayList<>();
    private static final Map<Class<?>, List<Maker>> BY_TYPE = new HashMap<>();

    /** Empty; a few; one short of a bin that becomes a tree; and such a tree. */
    private static final int[] SIZES = {0, 3, 8, 12};

    private Samples() {}

    /** The samples that a variable of this type can hold. */
    static List<Maker> of(Class<?> type) {
        if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants()).map(it -> (Maker) world -> it).toList();
        }
        return BY_TYPE.computeIfAbsent(type, wanted -> {
            Class<?> boxed = wanted.isPrimitive() ? Array.get(Array.newInstance(wanted, 1), 0).getClass() : wanted;
            return ALL.stream().filter(it -> boxed.isAssignableFrom(it.type)).map(Sample::maker).toList();
        });
    }

    static List<Maker> exactly(Class<?> type) {
        return type.isEnum() ? of(type) : ALL.stream().filter(it -> it.type == type).map(Sample::maker).toList();
    }

    private static void add(Maker... makers) throws Exception {
        for (Maker maker : makers) {
            ALL.add(new Sample(maker.make(new World()).getClass(), maker));
        }
    }

    private static void constants(Object... values) throws Exception {
        for (Object value : values) {
            add(world -> value);
        }
    }

    static void load() throws Exception {
        values();
        arrays();
        mutableObjects();
        for (int size : SIZES) {
            collections(size);
            maps(size);
        }
        for (Sample sample : List.copyOf(ALL)) {
            if (sample.maker.make(new World()) instanceof Collection<?> all
                    && !(all instanceof Vector)
                    && all.size() % 9 == 3) {
                add(w -> cursor(w, sample, Collection::iterator));
                if (all instanceof List) {
                    add(w -> cursor(w, sample, it -> ((List<?>) it).listIterator()));
                }
            }
        }
    }

    private static Iterator<?> cursor(World w, Sample of, Function<Collection<?>, Iterator<?>> open) throws Exception {
        Collection<?> base = (Collection<?>) of.maker.make(w);
        Iterator<?> each = w.over(base, open.apply(base));
        // Late entries of a crowded bin are the ones that take a search.
        for (int i = 1; i < base.size(); i++) {
            each.next();
        }
        return each;
    }

    private static void values() throws Exception {
        constants(1, 0, 2, 3, -1, 5, 40, Integer.MIN_VALUE);
        constants(1L, 0L, 2L, -1L, 40L, Long.MIN_VALUE);
        constants(0.5, 0.0, 2.0, -1.0, Double.NaN, Double.POSITIVE_INFINITY);
        constants(0.5f, 0f, 2f, -1f, Float.NaN);
        constants(true, false, 'a', '1', '\ud800', (byte) 1, (byte) -1, (short) 1, (short) -1);
        constants("12", "", "abc", "a,b a", "ΑΣ", "%s %h", "SHA-256", "MD5", "2020-01-31", "10:15", "2020-01");
        constants("2020-01-31T10:15", "2020-01-31T10:15:00Z", "PT1S", "P1D", "a");
        constants(BigInteger.valueOf(7), BigInteger.ZERO, BigInteger.TEN.pow(30).negate(), BigInteger.TWO);
        constants(new BigDecimal("2"), BigDecimal.ZERO, new BigDecimal("-1.25"), new BigDecimal("1e25"));
        constants(MathContext.DECIMAL32, Locale.ROOT, Locale.forLanguageTag("tr"), ByteOrder.LITTLE_ENDIAN);
        constants(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.US_ASCII);
        constants(String.class, int[].class);
        constants(LocalDate.of(2020, 1, 31), LocalDate.MAX, LocalTime.NOON, LocalDateTime.of(2020, 2, 29, 1, 2));
        constants(Instant.EPOCH, Instant.MAX, YearMonth.of(2020, 2), Duration.ofSeconds(90), Period.ofMonths(1));
        constants(Period.ofDays(2), ZoneOffset.UTC, ChronoUnit.DAYS, ChronoUnit.SECONDS, ChronoUnit.MONTHS, Color.PINK);
        constants(OptionalInt.of(1), OptionalLong.of(1), OptionalDouble.of(1));
        constants(OptionalInt.empty(), OptionalLong.empty(), OptionalDouble.empty());
        add(w -> Pattern.compile("(?<abc>a)(,)?"), w -> Optional.of(w.spy(2)), w -> Optional.empty());
    }

    private static void arrays() throws Exception {
        for (int size : new int[] {3, 0, 40}) {
            for (Object one : List.of(true, (byte) 1, (short) 1, 'a', 1, 1L, 1f, 1.0)) {
                Class<?> type = (Class<?>) one.getClass().getField("TYPE").get(null);
                add(w -> {
                    Object array = Array.newInstance(type, size);
                    for (int i = 0; i < size; i += 2) {
                        Array.set(array, i, one);
                    }
                    return array;
                });
            }
            add(w -> w.spies(Math.min(size, 14)).toArray());
        }
        add(w -> new Object[] {w.spy(1), w.spy(1)}, w -> new CharSequence[] {w.text(), "a"});
    }

    private static void mutableObjects() throws Exception {
        add(w -> new Object(), w -> new Throwable(), w -> new Random(1), w -> new SplittableRandom(1));
        add(w -> new StringBuilder("abcd"), w -> new StringBuilder(), w -> new StringBuffer("abcd"));
        add(w -> new StringJoiner(",").add("a").add("b"), w -> new StringTokenizer("a b"));
        add(w -> new StringTokenizer(""));
        add(w -> new BitSet(), w -> BitSet.valueOf(new long[] {5, 1}), w -> new CRC32(), w -> new CRC32C());
        add(w -> new Adler32(), w -> MessageDigest.getInstance("SHA-256"), w -> MessageDigest.getInstance("MD5"));
        add(w -> new AtomicInteger(), w -> new AtomicLong(), w -> new AtomicBoolean(), w -> new LongAdder());
        add(w -> new DoubleAdder(), w -> new IntSummaryStatistics(), w -> new LongSummaryStatistics());
        add(w -> new DoubleSummaryStatistics(), w -> new Point(1, 2), w -> new Point2D.Double(1, 2));
        add(w -> new Point2D.Float(1, 2), w -> new Rectangle(0, 0, 3, 4));
        for (int type : new int[] {BufferedImage.TYPE_INT_RGB, BufferedImage.TYPE_BYTE_GRAY}) {
            add(w -> new BufferedImage(4, 4, type));
        }
        add(w -> {
            byte[] bytes = new byte[48];
            return w.view(bytes, ByteBuffer.wrap(bytes));
        });
        add(w -> {
            Matcher matcher = Pattern.compile("(?<abc>a)(,)?").matcher("a,b a");
            matcher.find();
            return matcher;
        });
        add(w -> {
            Stack<Object> stack = new Stack<>();
            stack.addAll(w.spies(3));
            return stack;
        });
        add(w -> new Stack<>(), w -> new Vector<>(w.spies(3)), w -> Collectors.toList());
        add(w -> w.over(List.of(1), IntStream.of(2, 1, 2)), w -> w.over(List.of(1), LongStream.of(2, 1, 2)));
        add(w -> w.over(List.of(1), DoubleStream.of(2, 1, 2)));
    }

    private static void collections(int size) throws Exception {
        add(w -> new ArrayList<>(w.spies(size)), w -> new LinkedList<>(w.spies(size)));
        add(w -> new ArrayDeque<>(w.spies(size)), w -> new PriorityQueue<>(w.spies(size)));
        add(w -> filled(new HashSet<>(64), w, size), w -> filled(new LinkedHashSet<>(64), w, size));
        add(w -> new TreeSet<>(w.spies(size)), w -> filled(new TreeSet<>(order(w)), w, size));
        add(w -> filled(new PriorityQueue<>(order(w)), w, size));
        add(w -> {
            List<Object> spies = w.spies(size);
            return w.over(spies, spies.stream());
        });
        if (size != 3) {
            return;
        }
        add(w -> List.copyOf(w.spies(3)), w -> List.of(w.spy(2)), w -> Set.copyOf(w.spies(3)), w -> Set.of(w.spy(2)));
        add(w -> Collections.emptyList(), w -> Collections.emptySet(), w -> Collections.nCopies(3, w.spy(2)));
        add(w -> Collections.singletonList(w.spy(2)), w -> Collections.singleton(w.spy(2)));
        add(w -> EnumSet.of(Month.MAY), w -> EnumSet.of(Character.UnicodeScript.THAI));
        add(w -> view(w, w.spies(3).toArray(), Arrays::asList), w -> view(w, w.spies(4), it -> it.subList(1, 4)));
        add(w -> view(w, w.spies(3), Collections::unmodifiableList));
        add(w -> view(w, w.spies(3), Collections::unmodifiableCollection));
        add(w -> view(w, new HashSet<>(w.spies(3)), Collections::unmodifiableSet));
        add(w -> view(w, new TreeSet<>(w.spies(3)), TreeSet::descendingSet));
        add(w -> range(w, new TreeSet<>(w.spies(5)), TreeSet::headSet));
        add(w -> range(w, filled(new TreeSet<>(order(w)), w, 6), TreeSet::headSet));
    }

    private static void maps(int size) throws Exception {
        List<Function<World, Map<Object, Object>>> kinds = new ArrayList<>();
        kinds.add(w -> filled(new HashMap<>(64), w, size));
        kinds.add(w -> filled(new LinkedHashMap<>(64), w, size));
        kinds.add(w -> filled(new TreeMap<>(), w, size));
        kinds.add(w -> filled(new TreeMap<>(order(w)), w, size));
        if (size == 3) {
            kinds.add(w -> Map.copyOf(filled(new HashMap<>(), w, 3)));
            kinds.add(w -> Map.of(w.spy(2), w.spy(3)));
            kinds.add(w -> Collections.singletonMap(w.spy(2), w.spy(3)));
            kinds.add(w -> view(w, filled(new HashMap<>(), w, 3), Collections::unmodifiableMap));
            kinds.add(w -> view(w, filled(new TreeMap<>(), w, 3), TreeMap::descendingMap));
            kinds.add(w -> range(w, filled(new TreeMap<>(), w, 5), TreeMap::headMap));
            add(w -> Collections.emptyMap(), w -> new EnumMap<>(Map.of(Month.MAY, w.spy(2))));
            add(w -> Map.entry(w.spy(1), w.spy(2)), w -> new AbstractMap.SimpleEntry<>(w.spy(1), w.spy(2)));
            add(w -> new AbstractMap.SimpleImmutableEntry<>(w.spy(1), w.spy(2)));
        }
        for (Function<World, Map<Object, Object>> kind : kinds) {
            add(kind::apply);
            if (size % 9 == 3) {
                add(w -> view(w, kind.apply(w), Map::keySet), w -> view(w, kind.apply(w), Map::values));
                add(w -> view(w, kind.apply(w), Map::entrySet));
                add(w -> view(w, kind.apply(w), map -> map.entrySet().iterator().next()));
            }
        }
    }

    @SuppressWarnings("unchecked") // A spy takes any arguments.
    private static Comparator<Object> order(World w) {
        return w.function(Comparator.class, null);
    }

    private static <C extends Collection<Object>> C filled(C all, World w, int size) {
        all.addAll(w.spies(size));
        return all;
    }

    private static <M extends Map<Object, Object>> M filled(M map, World w, int size) {
        w.spies(size).forEach(key -> map.put(key, w.spy(map.size())));
        return map;
    }

    private static <B, V> V view(World w, B base, Function<B, V> open) {
        return w.view(base, open.apply(base));
    }

    private static <B, V> V range(World w, B base, java.util.function.BiFunction<B, Object, V> open) {
        Object bound = w.spy(5);
        V view = w.view(base, open.apply(base, bound));
        w.bounds.put(view, List.of(bound));
        return view;
    }
}
