import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.BaseStream;
import java.util.stream.Collector;

/** One call of a method, and the comparison of what it did with its entry. */
final class Trial {
    /** What the call did that its entry does not allow. */
    static final class Fault extends Exception {
        private static final long serialVersionUID = 1;

        Fault(String what) {
            super(what);
        }
    }

    private final World world;
    private final Executable method;
    private final Node entry;
    private final Object receiver;
    private final Object[] args;
    private final List<Object> roots = new ArrayList<>();
    private final Claims claims;
    private final int[] lengths;
    private Object result;
    private Throwable thrown;

    Trial(World world, Executable method, Node entry, Object receiver, Object[] args) {
        this.world = world;
        this.method = method;
        this.entry = entry;
        this.receiver = receiver;
        this.args = args;
        this.claims = new Claims(world);
        this.lengths = new int[args.length + 1];
        for (int position = -1; position < args.length; position++) {
            Object operand = world.start(operand(position));
            lengths[position + 1] = length(operand);
            if (!(operand instanceof BaseStream)) {
                roots.add(world.owner(operand));
            }
        }
    }

    /** Whether the method returned normally. */
    boolean run() throws Fault, ReflectiveOperationException {
        Snapshot before = new Snapshot(roots);
        List<Snapshot> writable = new ArrayList<>();
        for (Node target : writes()) {
            boolean isWhole = target.is("Instance") || operand(target.at(0).position()) instanceof List;
            if (isWhole) {
                writable.add(new Snapshot(Arrays.asList(world.owner(operand(target.at(0).position())))));
            }
        }
        listen(() ->
                method instanceof Constructor<?> it ? it.newInstance(args) : ((Method) method).invoke(receiver, args));
        List<Set<Object>> given = new ArrayList<>();
        given.add(Claims.only(method instanceof Constructor ? new Claims.Model(method.getDeclaringClass()) : receiver));
        Arrays.stream(args).map(Claims::only).forEach(given::add);
        claims.run(entry, given);
        if (claims.isRefused || thrown instanceof OutOfMemoryError) {
            return false;
        }
        checkCalls();
        if (thrown != null && isTotal()) {
            throw new Fault("throws " + thrown);
        }
        Node last = entry;
        if (thrown == null && entry.get("returns").is("Function")) {
            last = entry.get("returns").at(1);
            runFunction(given);
            if (claims.isRefused) {
                return false;
            }
            checkCalls();
        }
        checkWrites(before, writable);
        checkHolders(given.get(0));
        if (thrown == null) {
            checkResult(last.get("returns"), before, last != entry);
        }
        return thrown == null;
    }

    private interface Action {
        Object run() throws ReflectiveOperationException;
    }

    private void listen(Action action) throws ReflectiveOperationException {
        world.isListening = true;
        try {
            result = action.run();
        } catch (InvocationTargetException e) {
            thrown = e.getCause();
        }
        world.isListening = false;
    }

    /** Runs the function, stream or collector that the method has returned. */
    private void runFunction(List<Set<Object>> given) throws ReflectiveOperationException {
        Object function = result;
        int arity = Integer.parseInt(entry.get("returns").at(0).name());
        List<Object> own = new ArrayList<>();
        for (int i = 0; i < (function instanceof Collector ? 15 : arity); i++) {
            boolean isEntry = Operands.touches(entry, "Instance", args.length);
            Object spy = Operands.mustBeValue(entry, args.length) ? "a" : world.spy(i % 13);
            own.add(world.start(isEntry && !(function instanceof Collector) ? Map.entry(spy, world.spy(i)) : spy));
        }
        listen(() -> {
            try {
                return resultsOf(function, own);
            } catch (RuntimeException e) {
                throw new InvocationTargetException(e);
            }
        });
        if (function instanceof Collector) {
            given.add(Claims.setOf(own));
        } else {
            own.stream().map(Claims::only).forEach(given::add);
        }
        claims.run(entry.get("returns").at(1), given);
    }

    @SuppressWarnings("unchecked") // The samples fit any collector.
    private List<Object> resultsOf(Object function, List<Object> args) throws ReflectiveOperationException {
        if (function instanceof BaseStream) {
            return World.held(function, "Element");
        } else if (function instanceof Collector) {
            // Some refuse a duplicate, which the last two are.
            int count = args.size() - 2 * (Trials.count % 2);
            return Arrays.asList(args.subList(0, count).stream().collect((Collector<Object, ?, Object>) function));
        }
        for (Method each : ((Method) method).getReturnType().getMethods()) {
            if (Modifier.isAbstract(each.getModifiers()) && !each.getName().equals("equals")) {
                return Arrays.asList(each.invoke(function, args.toArray()));
            }
        }
        throw new NoSuchMethodException("the result is no function");
    }

    private void checkCalls() throws Fault {
        for (World.Call call : world.calls) {
            if (!claims.allows(call)) {
                throw new Fault("calls " + call.method() + " of a spy, or with other arguments");
            }
        }
    }

    private List<Node> writes() {
        return Operands.parts(entry).stream()
                .flatMap(part -> part.list("writes").stream())
                .filter(target -> target.at(0).position() < args.length)
                .toList();
    }

    private void checkWrites(Snapshot before, List<Snapshot> writable) throws Fault {
        for (Object changed : before.changed()) {
            if (writable.stream().noneMatch(own -> own.reaches(changed))
                    && !(changed.getClass().isArray() && mayChange(changed, before.changedPlaces(changed)))) {
                throw new Fault("writes a " + changed.getClass().getName());
            }
        }
        for (Node target : writes()) {
            if (target.is("Elements") && operand(target.at(0).position()) instanceof List<?> list) {
                List<Object> old = world.heldAtStart(list, "Element");
                for (int i = 0; i < Math.max(old.size(), list.size()); i++) {
                    if (old.size() != list.size() || old.get(i) != list.get(i) && !mayChange(list, List.of(i))) {
                        throw new Fault("writes another slot of the list");
                    }
                }
            }
        }
    }

    private boolean mayChange(Object array, List<Integer> places) {
        return places.stream().allMatch(place -> writes().stream()
                .anyMatch(it -> it.is("Elements")
                        && operand(it.at(0).position()) == array
                        && amount(it.at(1)) <= place
                        && place < amount(it.at(2))));
    }

    /** No collection holds more than the steps say, and no operand is kept unless the entry says so. */
    private void checkHolders(Set<Object> claimedReceiver) throws Fault {
        boolean hasSteps = !entry.list("steps").isEmpty();
        for (Object root : roots) {
            boolean mayHoldAnything =
                    root instanceof Object[] && !hasSteps && writes().stream().allMatch(it -> it.is("Elements"));
            if (!mayHoldAnything && !claims.holdsNoMore(root, root)) {
                throw new Fault("holds more in a " + root.getClass().getName());
            }
        }
        if (method instanceof Constructor && thrown == null && !claims.covers(claimedReceiver, result)) {
            throw new Fault("holds more in its new object");
        }
        for (int position = -1; position < args.length; position++) {
            int own = position;
            Object operand = operand(position);
            boolean isReturned = operand == result && isSubject(entry.get("returns"));
            boolean isFree = operand == null || isValue(operand) || isReturned;
            if (isFree || entry.list("keeps").stream().anyMatch(it -> it.position() == own)) {
                continue;
            }
            List<Object> others = new ArrayList<>(Arrays.asList(result));
            for (int other = -1; other < args.length; other++) {
                others.add(operand(other) == operand ? null : operand(other));
            }
            if (new Snapshot(others).reaches(operand) && !isShared(operand)) {
                throw new Fault("shares operand " + position + " with another object");
            }
        }
    }

    private static boolean isSubject(Node returns) {
        return returns.is("Subject") || returns.is("OneOf");
    }

    private static boolean isShared(Object object) {
        String name = object.getClass().getName();
        return object instanceof java.util.Optional
                || name.startsWith("java.util.Immutable")
                || name.startsWith("java.util.Collections$Empty");
    }

    private static boolean isValue(Object object) {
        String name = object.getClass().getName();
        return object instanceof Comparable && !World.isSpy(object) && !(object instanceof Appendable)
                || name.matches("java\\.(time|math)\\..*|.*\\.(Pattern|Optional.*|Class|Color|Locale|ByteOrder)");
    }

    private boolean isTotal() {
        boolean areLike = args.length == 5 && args[0] instanceof int[] && args[2] instanceof int[];
        return (entry.get("is_total").is("true") || entry.get("is_total_on_like_arrays").is("true") && areLike)
                && !claims.mayThrow
                && entry.list("needs").stream().allMatch(this::isMet);
    }

    private boolean isMet(Node need) {
        return need.is("NonNull") ? operand(need.at(0).position()) != null : amount(need.at(0)) >= 0;
    }

    private void checkResult(Node returns, Snapshot before, boolean isOfFunction) throws Fault {
        Class<?> type = method instanceof Method it ? it.getReturnType() : null;
        boolean holds = switch (returns.name()) {
            case "Unknown" -> true;
            case "Exact" -> result != null && result.getClass() == type;
            case "Fresh" -> result != null
                    && !before.reaches(result)
                    && (result.getClass() == type || result instanceof Object[])
                    && (returns.at(0).is("None") || Array.getLength(result) == amount(returns.at(0).at(0)));
            case "Element" -> result == world.heldAtStart(receiver, "Element").get((int) amount(returns.at(0)));
            case "Amount" -> (int) result == amount(returns.at(0));
            case "Between" -> amount(returns.at(0)) <= (int) result && (int) result <= amount(returns.at(1));
            case "Min" -> (int) result == Math.min((int) args[0], (int) args[1]);
            case "Max" -> (int) result == Math.max((int) args[0], (int) args[1]);
            default -> {
                Set<Object> claimed =
                        returns.is("Subject") ? claims.operand(returns.at(0)) : claims.term(returns.at(0));
                Collection<?> all = isOfFunction ? (List<?>) result : Arrays.asList(result);
                yield (result != null || returns.is("OneOf") || claimed.contains(null))
                        && all.stream().allMatch(it -> claims.covers(claimed, it) && !isHiddenView(it, claimed));
            }
        };
        if (!holds) {
            throw new Fault("returns " + (result == null ? null : "another " + result.getClass().getName()));
        }
    }

    /** Whether what the entry calls a new collection leads to an operand that can change. */
    private boolean isHiddenView(Object object, Set<Object> claimed) {
        if (claimed.contains(object)
                || claimed.stream().anyMatch(it -> it instanceof Claims.Model view && view.base != null)) {
            return false;
        }
        Snapshot reached = new Snapshot(Arrays.asList(object));
        return roots.stream()
                .anyMatch(it -> World.holdsThings(it) && !isShared(it) && reached.reaches(it));
    }

    private Object operand(int position) {
        return position < 0 ? receiver : args[position];
    }

    private long amount(Node amount) {
        long sum = Long.parseLong(amount.get("constant").name());
        for (Node term : amount.list("terms")) {
            Node quantity = term.at(1);
            long value =
                    quantity.is("Length") ? lengths[quantity.at(0).position() + 1] : (int) args[quantity.position()];
            sum += Long.parseLong(term.at(0).name()) * value;
        }
        return sum;
    }

    private static int length(Object object) {
        if (object instanceof String text) {
            return text.length();
        }
        return object instanceof List<?> list
                ? list.size()
                : object != null && object.getClass().isArray() ? Array.getLength(object) : 0;
    }
}
