import java.lang.reflect.Executable;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Vector;
import java.util.stream.Stream;

/** Chooses the samples for which an entry claims to hold. */
final class Operands {
    private Operands() {}

    static List<Samples.Maker> receivers(Class<?> type, boolean isFamily, Node entry) {
        if (type.isAnnotationPresent(FunctionalInterface.class)) {
            return List.of(world -> world.function(type, world::nextSpy));
        } else if (isFamily) {
            return collections(type);
        } else if (Modifier.isAbstract(type.getModifiers())) {
            return Samples.of(type);
        }
        List<Samples.Maker> all = new ArrayList<>(Samples.exactly(type));
        // The guard for an `ArrayList` that is only read accepts these too.
        if (type == ArrayList.class && entry.list("writes").isEmpty()) {
            all.add(world -> List.copyOf(world.spies(3)));
            all.add(world -> java.util.Arrays.asList(world.spies(3).toArray()));
        }
        return all;
    }

    static List<Samples.Maker> arguments(Executable method, int position, Node entry) {
        Class<?> type = method.getParameterTypes()[position];
        Type generic = method.getGenericParameterTypes()[position];
        List<Samples.Maker> all = new ArrayList<>(nonNull(type, generic, position, entry));
        if (!type.isPrimitive()) {
            // Null mostly throws at once, so it is the rarer choice.
            all.addAll(List.copyOf(all));
            all.add(world -> null);
        }
        return all;
    }

    private static List<Samples.Maker> nonNull(Class<?> type, Type generic, int position, Node entry) {
        boolean isTouched = touches(entry, "Instance", position);
        if (type.isAnnotationPresent(FunctionalInterface.class)) {
            return results(generic, entry).stream()
                    .map(result -> (Samples.Maker) world -> world.function(type, () -> made(result, world)))
                    .toList();
        } else if (mustBeValue(entry, position)) {
            return Samples.of(type.isAssignableFrom(String.class) ? String.class : type);
        } else if (type == CharSequence.class) {
            return isTouched
                    ? List.of(world -> "a", world -> new StringBuilder("a"))
                    : List.of(world -> "a", World::text);
        } else if (type == Object.class && touches(entry, "Elements", position)) {
            return Stream.of(int[].class, Object[].class).flatMap(it -> Samples.exactly(it).stream()).toList();
        } else if (type == Object.class && !isTouched || type == Comparable.class) {
            return List.of(world -> world.spy(2), world -> world.spy(3), world -> world.spy(4), World::nextSpy);
        } else if (type == Object.class || Iterable.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
            return collections(type == Object.class ? Collection.class : type);
        }
        return type.isArray() ? Samples.exactly(type) : Samples.of(type);
    }

    /** The known collections and their views. */
    private static List<Samples.Maker> collections(Class<?> type) {
        return Samples.ALL.stream()
                .filter(it -> type.isAssignableFrom(it.type()) && !Vector.class.isAssignableFrom(it.type()))
                .map(Samples.Sample::maker)
                .toList();
    }

    /** What a function of this type may return, by its last type argument. */
    private static List<Samples.Maker> results(Type function, Node entry) {
        Type[] arguments = function instanceof ParameterizedType type ? type.getActualTypeArguments() : new Type[0];
        Class<?> result = arguments.length == 0 ? Object.class : erased(arguments[arguments.length - 1]);
        if (result == Map.class && steps(entry).anyMatch(step -> step.is("Empty"))) {
            return List.of(world -> new HashMap<>());
        } else if (result == Collection.class || result == Map.class) {
            return result == Map.class
                    ? List.of(world -> new HashMap<>(Map.of(world.spy(1), world.spy(2))))
                    : List.of(world -> new HashSet<>(world.spies(3)), world -> world.spies(3));
        } else if (result.isArray()) {
            return Stream.of(0, 3, 12).map(size -> (Samples.Maker) world -> new Object[size]).toList();
        }
        return result == Object.class || result == Comparable.class ? List.of(World::nextSpy) : Samples.of(result);
    }

    private static Class<?> erased(Type type) {
        if (type instanceof ParameterizedType parameterised) {
            return erased(parameterised.getRawType());
        } else if (type instanceof WildcardType wildcard) {
            return erased(wildcard.getUpperBounds()[0]);
        } else if (type instanceof TypeVariable<?> variable) {
            return erased(variable.getBounds()[0]);
        }
        return type instanceof GenericArrayType ? Object[].class : (Class<?>) type;
    }

    static Object made(Samples.Maker maker, World world) {
        try {
            return maker.make(world);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    /** The entry, and that of the function which it returns. */
    static List<Node> parts(Node entry) {
        Node returns = entry.get("returns");
        return returns.is("Function") ? List.of(entry, returns.at(1)) : List.of(entry);
    }

    private static Stream<Node> steps(Node entry) {
        return parts(entry).stream().flatMap(part -> part.list("steps").stream());
    }

    static boolean touches(Node entry, String kind, int position) {
        return parts(entry).stream()
                .flatMap(part -> Stream.concat(part.list("reads").stream(), part.list("writes").stream()))
                .anyMatch(target -> target.is(kind) && target.at(0).position() == position);
    }

    static boolean mustBeValue(Node entry, int position) {
        Stream<Node> immutable = steps(entry)
                .filter(step -> step.is("Immutable"))
                .flatMap(step -> step.at(0).items().stream())
                .map(source -> source.at(0));
        return Stream.concat(entry.list("plain").stream(), immutable).anyMatch(it -> it.position() == position);
    }
}
