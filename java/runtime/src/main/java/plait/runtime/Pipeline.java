package plait.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/**
 * A {@link Stage} for a sequential stream. The stream runs as it always did, but its first functions are wrapped, in their
 * order, so that they take results which helpers have computed for the same arguments.
 *
 * <p>Each method wraps a function of the interface that it is named after. The source is that of {@link Stage#over}, or a
 * range that ends at {@link #until}.
 */
public final class Pipeline {
    private final Stage stage;
    private final int traits;
    private final Guard guard;
    private final Thread caller = Thread.currentThread();
    private final List<Step> steps = new ArrayList<>();

    private boolean isRange;
    private long next;
    private long last;

    /** What must hold for helpers to run the functions. */
    public interface Guard {
        /** It has no effect. */
        boolean holds();
    }

    /** The guard must hold whenever helpers start on more. Without a fast stage, no function is wrapped. */
    public Pipeline(Stage stage, int traits, Guard guard) {
        this.stage = Stage.isFast(stage) ? stage : null;
        this.traits = traits;
        this.guard = guard;
    }

    /** Notes the bound of a range. */
    public int until(int bound, boolean isIncluded) {
        return (int) until((long) bound, isIncluded);
    }

    /** Notes the bound of a range. */
    public long until(long bound, boolean isIncluded) {
        isRange = true;
        last = isIncluded ? bound : bound - 1;
        return bound;
    }

    /** Says that the next function gets the argument of the one that has just been wrapped, and not its result. */
    public <F> F aside(F wrapped) {
        if (stage != null) {
            steps.get(steps.size() - 1).isAside = true;
        }
        return wrapped;
    }

    public <T, R> Function<T, R> function(Function<T, R> f) {
        return stage == null ? f : add(Kind.OBJECT, x -> f.apply(Pipeline.<T>cast(x)))::apply;
    }

    public <T> Predicate<T> predicate(Predicate<T> f) {
        return stage == null ? f : addTest(Kind.OBJECT, x -> f.test(Pipeline.<T>cast(x)))::<Boolean>apply;
    }

    public <T> ToIntFunction<T> toIntFunction(ToIntFunction<T> f) {
        return stage == null ? f : add(Kind.OBJECT, x -> f.applyAsInt(Pipeline.<T>cast(x)))::<Integer>apply;
    }

    public <T> ToLongFunction<T> toLongFunction(ToLongFunction<T> f) {
        return stage == null ? f : add(Kind.OBJECT, x -> f.applyAsLong(Pipeline.<T>cast(x)))::<Long>apply;
    }

    public <T> ToDoubleFunction<T> toDoubleFunction(ToDoubleFunction<T> f) {
        return stage == null ? f : add(Kind.OBJECT, x -> f.applyAsDouble(Pipeline.<T>cast(x)))::<Double>apply;
    }

    public <R> IntFunction<R> intFunction(IntFunction<R> f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.apply(((Number) x).intValue()))::apply;
    }

    public IntPredicate intPredicate(IntPredicate f) {
        return stage == null ? f : addTest(Kind.INTEGER, x -> f.test(((Number) x).intValue()))::<Boolean>apply;
    }

    public IntUnaryOperator intUnaryOperator(IntUnaryOperator f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.applyAsInt(((Number) x).intValue()))::<Integer>apply;
    }

    public IntToLongFunction intToLongFunction(IntToLongFunction f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.applyAsLong(((Number) x).intValue()))::<Long>apply;
    }

    public IntToDoubleFunction intToDoubleFunction(IntToDoubleFunction f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.applyAsDouble(((Number) x).intValue()))::<Double>apply;
    }

    public <R> LongFunction<R> longFunction(LongFunction<R> f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.apply(((Number) x).longValue()))::apply;
    }

    public LongPredicate longPredicate(LongPredicate f) {
        return stage == null ? f : addTest(Kind.INTEGER, x -> f.test(((Number) x).longValue()))::<Boolean>apply;
    }

    public LongToIntFunction longToIntFunction(LongToIntFunction f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.applyAsInt(((Number) x).longValue()))::<Integer>apply;
    }

    public LongUnaryOperator longUnaryOperator(LongUnaryOperator f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.applyAsLong(((Number) x).longValue()))::<Long>apply;
    }

    public LongToDoubleFunction longToDoubleFunction(LongToDoubleFunction f) {
        return stage == null ? f : add(Kind.INTEGER, x -> f.applyAsDouble(((Number) x).longValue()))::<Double>apply;
    }

    public <R> DoubleFunction<R> doubleFunction(DoubleFunction<R> f) {
        return stage == null ? f : add(Kind.FLOATING, x -> f.apply(((Number) x).doubleValue()))::apply;
    }

    public DoublePredicate doublePredicate(DoublePredicate f) {
        return stage == null ? f : addTest(Kind.FLOATING, x -> f.test(((Number) x).doubleValue()))::<Boolean>apply;
    }

    public DoubleToIntFunction doubleToIntFunction(DoubleToIntFunction f) {
        return stage == null ? f : add(Kind.FLOATING, x -> f.applyAsInt(((Number) x).doubleValue()))::<Integer>apply;
    }

    public DoubleToLongFunction doubleToLongFunction(DoubleToLongFunction f) {
        return stage == null ? f : add(Kind.FLOATING, x -> f.applyAsLong(((Number) x).doubleValue()))::<Long>apply;
    }

    public DoubleUnaryOperator doubleUnaryOperator(DoubleUnaryOperator f) {
        return stage == null ? f : add(Kind.FLOATING, x -> f.applyAsDouble(((Number) x).doubleValue()))::<Double>apply;
    }

    /** Stands for {@code boxed()}. */
    public IntFunction<Integer> intBoxing() {
        return intFunction(Integer::valueOf);
    }

    /** Stands for {@code boxed()}. */
    public LongFunction<Long> longBoxing() {
        return longFunction(Long::valueOf);
    }

    /** Stands for {@code boxed()}. */
    public DoubleFunction<Double> doubleBoxing() {
        return doubleFunction(Double::valueOf);
    }

    @SuppressWarnings("unchecked") // A function gets what the one before it gave, as in the stream.
    private static <T> T cast(Object value) {
        return (T) value;
    }

    private Step add(Kind kind, Function<Object, Object> function) {
        Step step = new Step(steps.size(), kind, function);
        steps.add(step);
        return step;
    }

    private Step addTest(Kind kind, Function<Object, Object> test) {
        Step step = add(kind, test);
        step.isTest = true;
        return step;
    }

    /** The head, at an element that the first function is about to get. */
    private void predict(Object element) {
        try {
            if (stage.restarts()) {
                next = isRange ? ((Number) element).longValue() : 0;
                stage.start(this::compute, traits);
            }
            stage.admit(guard.holds());
            while (stage.wants()) {
                stage.put(isRange ? (Object) next : stage.<Object>element(null));
                if (isRange ? next++ >= last : !stage.hasElement()) {
                    stage.end();
                }
            }
        } catch (Throwable thrown) {
            stage.fail();
        }
    }

    /** The task. */
    private void compute(Stage.Item item) {
        Object value = item.object();
        for (Step step : steps) {
            Stage.Item entry = item.unit(step.number);
            entry = step.kind == Kind.OBJECT ? entry.put(value) : entry.put(step.bitsOf(value));
            Object result = entry.object( step.function.apply(value));
            if (step.isTest && !(Boolean) result) {
                return;
            }
            value = step.isTest || step.isAside ? value : result;
        }
    }

    /** What a function takes. Numbers are compared by value, and objects by identity. */
    private enum Kind {
        OBJECT,
        INTEGER,
        FLOATING
    }

    private final class Step {
        final int number;
        final Kind kind;
        final Function<Object, Object> function;
        boolean isTest;
        boolean isAside;

        Step(int number, Kind kind, Function<Object, Object> function) {
            this.number = number;
            this.kind = kind;
            this.function = function;
        }

        long bitsOf(Object value) {
            Number number = (Number) value;
            return kind == Kind.FLOATING ? Double.doubleToRawLongBits(number.doubleValue()) : number.longValue();
        }

        <R> R apply(Object argument) {
            // A collection of the program's own may give a parallel stream.
            if (Thread.currentThread() != caller) {
                return cast(function.apply(argument));
            }
            if (number == 0 && stage.next()) {
                predict(argument);
            }
            Stage search = stage.unit(number);
            search = kind == Kind.OBJECT ? search.put(argument) : search.put(bitsOf(argument));
            return search.finds() ? stage.<R>object() : Pipeline.<R>cast(function.apply(argument));
        }
    }
}
