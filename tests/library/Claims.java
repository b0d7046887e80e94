import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.BaseStream;
import java.util.stream.Collector;

/** Runs an entry's steps on the objects of a trial, as inference does on paths, to find what they allow. */
final class Claims {
    /** An object that a step makes. A view has a base. */
    static final class Model {
        final Class<?> type;
        Set<Object> base;
        String shown;

        Model(Class<?> type) {
            this.type = type;
        }
    }

    /** Null for {@code args} allows any. */
    private record Allowed(String method, List<Set<Object>> args) {}

    private final World world;
    private final Map<Object, List<Allowed>> allowed = new IdentityHashMap<>();
    private final Map<Object, Map<String, Set<Object>>> stored = new IdentityHashMap<>();
    private final Map<Node, Model> made = new IdentityHashMap<>();
    private final Map<Object, Model> entries = new IdentityHashMap<>();
    private final Map<Object, Map<String, List<Object>>> heldNow = new IdentityHashMap<>();
    private List<Set<Object>> operands;

    /** A comparison or a function is involved, which inference takes to throw whatever the entry says. */
    boolean mayThrow;

    /** Inference does not apply the entry to such operands. */
    boolean isRefused;

    Claims(World world) {
        this.world = world;
    }

    static Set<Object> setOf(Collection<?> objects) {
        Set<Object> set = Collections.newSetFromMap(new IdentityHashMap<>());
        set.addAll(objects);
        return set;
    }

    static Set<Object> only(Object object) {
        return setOf(Collections.singleton(object));
    }

    /** {@code given} holds the receiver and the arguments. Later steps can feed earlier ones, so all run twice. */
    void run(Node entry, List<Set<Object>> given) {
        for (int round = 0; round < 2; round++) {
            operands = new ArrayList<>(given);
            entry.list("steps").forEach(this::step);
            entry.list("reads").forEach(target -> operand(target.at(0)).forEach(it -> touch(it, false)));
            entry.list("writes").forEach(target -> operand(target.at(0)).forEach(it -> touch(it, true)));
        }
    }

    Set<Object> operand(Node subject) {
        return operands.get(subject.position() + 1);
    }

    Set<Object> term(Node term) {
        Set<Object> all = setOf(List.of());
        for (Node source : term.items()) {
            switch (source.name()) {
                case "Null" -> all.add(null);
                case "Plain" -> all.add(World.PLAIN);
                case "Operand" -> all.addAll(operand(source.at(0)));
                default -> {
                    for (Object holder : operand(source.at(0))) {
                        Object owner = world.owner(holder);
                        isRefused |= source.at(1).is("Order") && owner != holder && isSorted(owner);
                        all.addAll(held(holder, source.at(1).name()));
                    }
                }
            }
        }
        return all;
    }

    private void step(Node step) {
        switch (step.name()) {
            case "New", "View" -> {
                Model model = made.computeIfAbsent(step, it -> new Model(named(step.at(0).name())));
                if (step.is("View")) {
                    model.base = operand(step.at(1));
                    model.shown = step.at(2).name();
                }
                operands.add(only(model));
            }
            case "Applies" -> {
                List<Set<Object>> args = step.at(1).items().stream().map(this::term).toList();
                operands.add(apply(operand(step.at(0)), args, step));
            }
            case "Calls" -> {
                String hook = step.at(0).name();
                allow(term(step.at(1)), Character.toLowerCase(hook.charAt(0)) + hook.substring(1), term(step.at(2)));
            }
            case "Stores" -> owners(operand(step.at(0)), step.at(1).is("Bound"))
                    .forEach(it -> slot(it, step.at(1).name()).addAll(term(step.at(2))));
            case "Finds" -> operand(step.at(1)).forEach(it -> find(term(step.at(0)), it));
            case "Adds" -> operand(step.at(1)).forEach(
                    it -> owners(only(it), false).forEach(owner -> add(term(step.at(0)), it, owner)));
            case "Drops" -> owners(operand(step.at(0)), false).stream()
                    .filter(Claims::isHashed)
                    .forEach(it -> find(keys(it), it));
            case "Orders" -> order(term(step.at(0)), term(step.at(0)), term(step.at(1)));
            case "Formats" -> List.of("toString", "hashCode").forEach(hook -> allow(term(step.at(0)), hook, null));
            case "Immutable", "Empty", "Asks" -> {}
            default -> throw new IllegalArgumentException("the harness does not know the step " + step.name());
        }
    }

    private static Class<?> named(String name) {
        try {
            return switch (name) {
                case "Object[]" -> Object[].class;
                case "byte[]" -> byte[].class;
                case "float[]" -> float[].class;
                default -> Class.forName(name.contains(".") ? name : "java.util." + name);
            };
        } catch (ClassNotFoundException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private Set<Object> apply(Set<Object> functions, List<Set<Object>> args, Node step) {
        mayThrow = true;
        Set<Object> results = setOf(List.of());
        for (Object function : functions) {
            if (function instanceof BaseStream) {
                results.addAll(world.heldAtStart(function, "Element"));
            } else if (function instanceof Collector) {
                Model list = made.computeIfAbsent(step, it -> new Model(List.class));
                slot(list, "Element").addAll(args.get(0));
                results.add(list);
            } else if (function != null) {
                allowed.computeIfAbsent(function, it -> new ArrayList<>()).add(new Allowed("apply", args));
                results.addAll(world.results.getOrDefault(function, List.of()));
            }
        }
        return results;
    }

    /** A collection or an entry passes the call on to what it holds, by an entry of its own. */
    private void allow(Set<Object> receivers, String method, Set<Object> argument) {
        Allowed call = new Allowed(method, argument == null ? null : List.of(argument));
        for (Object receiver : receivers) {
            if (World.isSpy(receiver)) {
                allowed.computeIfAbsent(receiver, it -> new ArrayList<>()).add(call);
            } else if (receiver instanceof Model || World.holdsThings(receiver)) {
                allow(held(receiver, "Element"), method, null);
                allow(held(receiver, "Key"), method, null);
            }
        }
    }

    boolean allows(World.Call call) {
        for (Allowed each : allowed.getOrDefault(call.receiver(), List.of())) {
            boolean fits = each.method.equals(call.method());
            for (int i = 0; fits && each.args != null && i < call.args().size(); i++) {
                fits = i < each.args.size() && covers(each.args.get(i), call.args().get(i));
            }
            if (fits) {
                return true;
            }
        }
        return false;
    }

    /** Whether the object is one of these, or holds no more than one of them that stands for it. */
    boolean covers(Set<Object> claimed, Object object) {
        if (object == null || claimed.contains(object)) {
            return true;
        } else if (isPlain(object) && claimed.stream().anyMatch(Claims::isPlain)) {
            return true;
        }
        for (Object each : claimed) {
            // A map may make a new object each time that it shows an entry.
            boolean standsFor = each instanceof Model model
                    ? model.type.isInstance(object)
                    : each instanceof Map.Entry && object instanceof Map.Entry;
            if (standsFor && holdsNoMore(object, each)) {
                return true;
            }
        }
        return false;
    }

    boolean holdsNoMore(Object object, Object claimed) {
        if (!World.holdsThings(object) || object.getClass().isArray() && !(object instanceof Object[])) {
            return true;
        }
        for (String slot : List.of("Element", "Key")) {
            Set<Object> all = held(claimed, slot);
            Map<String, List<Object>> now = heldNow.computeIfAbsent(object, it -> new HashMap<>());
            if (!now.computeIfAbsent(slot, it -> World.held(object, slot)).stream().allMatch(it -> covers(all, it))) {
                return false;
            }
        }
        return !(claimed instanceof Model model && model.base == null)
                || held(claimed, "Order").contains(comparator(object));
    }

    private static boolean isPlain(Object object) {
        return object instanceof String
                || object instanceof Number
                || object instanceof Boolean
                || object instanceof Character;
    }

    private Set<Object> slot(Object holder, String slot) {
        return stored.computeIfAbsent(holder, it -> new HashMap<>()).computeIfAbsent(slot, it -> setOf(List.of()));
    }

    private Set<Object> held(Object holder, String slot) {
        Set<Object> all = setOf(List.of());
        if (holder instanceof Model view && view.base != null) {
            for (Object base : view.base) {
                switch (slot.equals("Element") ? view.shown : "Elements") {
                    case "Keys" -> all.addAll(held(base, "Key"));
                    case "Entries" -> all.add(entries.computeIfAbsent(base, Claims::entryOf));
                    default -> all.addAll(held(base, slot));
                }
            }
        } else if (slot.equals("Base")) {
            all.add(world.owner(holder));
        } else if (slot.equals("Order")) {
            all.addAll(slot(holder, slot));
            if (all.isEmpty()) {
                all.add(comparator(world.owner(holder)));
            }
        } else if (holder != null) {
            all.addAll(world.heldAtStart(holder, slot));
            all.addAll(slot(world.owner(holder), slot));
        }
        return all;
    }

    private static Model entryOf(Object map) {
        Model entry = new Model(Map.Entry.class);
        entry.base = only(map);
        entry.shown = "Elements";
        return entry;
    }

    private static Object comparator(Object object) {
        return object instanceof SortedMap<?, ?> map
                ? map.comparator()
                : object instanceof SortedSet<?> set
                        ? set.comparator()
                        : object instanceof PriorityQueue<?> queue ? queue.comparator() : null;
    }

    private Set<Object> owners(Set<Object> holders, boolean keepsViews) {
        Set<Object> owners = setOf(List.of());
        for (Object holder : holders) {
            if (holder instanceof Model view && view.base != null && !keepsViews) {
                owners.addAll(owners(view.base, false));
            } else if (holder != null) {
                owners.add(world.owner(holder));
            }
        }
        return owners;
    }

    private static boolean is(Object holder, Class<?>... types) {
        Class<?> own = holder instanceof Model model ? model.type : holder.getClass();
        return List.of(types).stream().anyMatch(type -> type.isAssignableFrom(own));
    }

    private static boolean isSorted(Object owner) {
        return is(owner, SortedMap.class, SortedSet.class);
    }

    private static boolean isHashed(Object owner) {
        return is(owner, Map.class, Set.class) && !isSorted(owner);
    }

    private Set<Object> keys(Object holder) {
        return held(holder, is(holder, Map.class) ? "Key" : "Element");
    }

    private void find(Set<Object> keys, Object holder) {
        for (Object owner : owners(only(holder), false)) {
            Set<Object> there = keys(owner);
            there.addAll(keys(holder));
            there.addAll(compareBounds(holder, keys));
            isRefused |= keys.stream().anyMatch(key -> key instanceof Map.Entry);
            if (isSorted(owner)) {
                order(keys, there, held(owner, "Order"));
            }
            if (!isSorted(owner) || owner != holder) {
                allow(keys, "equals", there);
            }
            if (isHashed(owner)) {
                allow(keys, "hashCode", null);
                allow(keys, "compareTo", there);
            }
        }
    }

    private void add(Set<Object> keys, Object holder, Object owner) {
        slot(owner, is(owner, Map.class) ? "Key" : "Element").addAll(keys);
        if (is(owner, PriorityQueue.class)) {
            touch(owner, true);
        } else if (!is(owner, List.class, Deque.class, Object[].class)) {
            find(keys, holder);
            if (isHashed(owner)) {
                allow(keys(owner), "compareTo", keys(owner));
            }
        }
    }

    private void touch(Object holder, boolean isWrite) {
        compareBounds(holder, setOf(List.of()));
        for (Object owner : owners(only(holder), false)) {
            if (isWrite && is(owner, PriorityQueue.class)) {
                order(keys(owner), keys(owner), held(owner, "Order"));
            }
        }
    }

    private Set<Object> compareBounds(Object holder, Set<Object> sought) {
        Set<Object> ends = setOf(List.of());
        for (Object view = holder; view != null; view = world.bases.get(view)) {
            ends.addAll(world.bounds.getOrDefault(view, List.of()));
        }
        if (!ends.isEmpty()) {
            Set<Object> compared = keys(world.owner(holder));
            compared.addAll(ends);
            order(compared, sought, held(world.owner(holder), "Order"));
        }
        return ends;
    }

    private void order(Set<Object> values, Set<Object> others, Set<Object> comparators) {
        Set<Object> all = setOf(values);
        all.addAll(others);
        apply(comparators, List.of(all, all), null);
        if (comparators.contains(null)) {
            allow(values, "compareTo", all);
        }
    }
}
