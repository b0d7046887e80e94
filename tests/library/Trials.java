import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import plait.runtime.Containers;

/** Runs each entry of a table on samples. It prints a line for each that is false or has none, and then a count. */
public final class Trials {
    private static final int FOR_VALUES = 120;
    private static final int FOR_EACH_COLLECTION = 3;
    private static final int UNTIL_ONE_RETURNS = 4000;

    static int count;

    private Trials() {}

    public static void main(String[] args) throws Exception {
        Samples.load();
        checkGuard();
        int entries = 0;
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            String[] columns = line.split("\t");
            Node entry = Node.parse(columns[5]);
            // A barrier that names no state claims nothing.
            if (entry.get("behaviour").is("Plain") || entry.list("reads").size() + entry.list("writes").size() > 0) {
                try {
                    entries += check(columns, entry) ? 1 : 0;
                } catch (Trial.Fault fault) {
                    System.out.printf("%s.%s `%s` %s%n", columns[1], columns[2], columns[4], fault.getMessage());
                }
            }
        }
        System.out.printf("%d entries held in %d calls on JDK %d%n", entries, count, Runtime.version().feature());
    }

    /** The entries of interfaces must have been tried on every class that the guard accepts. */
    private static void checkGuard() throws ReflectiveOperationException {
        for (String name : List.of("OWNERS", "VIEWS")) {
            Field field = Containers.class.getDeclaredField(name);
            field.setAccessible(true);
            for (Object accepted : (Set<?>) field.get(null)) {
                if (Samples.ALL.stream().noneMatch(it -> it.type().getName().equals(accepted))) {
                    System.out.println(accepted + " has no samples");
                }
            }
        }
    }

    /** False if this JDK lacks the method. */
    private static boolean check(String[] columns, Node entry) throws Exception {
        Class<?> type = Class.forName(columns[1]);
        List<Executable> methods = methods(type, columns[2], columns[3]);
        if (methods.isEmpty() && !columns[4].contains("# since")) {
            throw new Trial.Fault("names no method");
        }
        for (Executable method : methods) {
            if (method instanceof Constructor && Modifier.isAbstract(type.getModifiers())) {
                checkBase(type);
                continue;
            }
            boolean hasReceiver = !(method instanceof Constructor) && !Modifier.isStatic(method.getModifiers());
            List<Samples.Maker> receivers = hasReceiver
                    ? Operands.receivers(type, columns[0].equals("interface"), entry)
                    : List.of(world -> null);
            if (!returnsOnce(method, entry, receivers)) {
                throw new Trial.Fault("has no samples on which it returns");
            }
        }
        return !methods.isEmpty();
    }

    private static boolean returnsOnce(Executable method, Node entry, List<Samples.Maker> receivers) throws Exception {
        List<List<Samples.Maker>> choices = new ArrayList<>();
        long combinations = receivers.size();
        for (int position = 0; position < method.getParameterCount(); position++) {
            choices.add(Operands.arguments(method, position, entry));
            combinations *= choices.get(position).size();
        }
        long wanted = Math.min(2 * combinations, Math.max(FOR_VALUES, FOR_EACH_COLLECTION * receivers.size()));
        Random random = new Random(1);
        boolean hasReturned = false;
        for (int round = 0; wanted > 0 && round < (hasReturned ? wanted : UNTIL_ONE_RETURNS); round++, count++) {
            World world = new World();
            Object receiver = receivers.get(round % receivers.size()).make(world);
            Object[] args = new Object[choices.size()];
            for (int i = 0; i < args.length; i++) {
                // The first samples of a type are the most ordinary, and every other round keeps to them.
                int size = choices.get(i).size();
                boolean isOrdinary = method.getParameterTypes()[i].isPrimitive() && random.nextBoolean();
                int choice = round == 0 ? 0 : random.nextInt(isOrdinary ? Math.min(3, size) : size);
                args[i] = choices.get(i).get(choice).make(world);
            }
            try {
                hasReturned |= new Trial(world, through(method, receiver), entry, receiver, args).run();
            } catch (Trial.Fault fault) {
                Stream<Object> operands = Stream.concat(Stream.of(receiver), Arrays.stream(args));
                throw new Trial.Fault(fault.getMessage() + ", given " + operands.map(Trials::describe).toList());
            }
        }
        return hasReturned;
    }

    /** The method of {@code List}, for a list that stands in for an {@code ArrayList}. */
    private static Executable through(Executable method, Object receiver) throws NoSuchMethodException {
        boolean fits = receiver == null || method.getDeclaringClass().isInstance(receiver);
        return fits ? method : List.class.getMethod(method.getName(), method.getParameterTypes());
    }

    private static String describe(Object object) {
        return object == null || object instanceof Number || object instanceof String
                ? String.valueOf(object)
                : object.getClass().getName();
    }

    private static List<Executable> methods(Class<?> type, String name, String params) {
        List<String> wanted = params.isEmpty() ? List.of() : List.of(params.split(","));
        Stream<Executable> all = name.equals("<init>")
                ? Stream.of(type.getDeclaredConstructors())
                : Stream.of(type, Object.class)
                        .<Executable>flatMap(it -> Stream.of(it.getMethods()))
                        .filter(it -> it.getName().equals(name));
        List<Executable> found = new ArrayList<>(all.distinct().filter(it -> fits(it, wanted)).toList());
        if (found.stream().anyMatch(it -> !it.isSynthetic() && it.getDeclaringClass() != Object.class)) {
            found.removeIf(it -> it.isSynthetic() || it.getDeclaringClass() == Object.class);
        }
        return found;
    }

    private static boolean fits(Executable method, List<String> wanted) {
        boolean fits = method.getParameterCount() == wanted.size();
        for (int i = 0; fits && i < wanted.size(); i++) {
            fits = List.of("*", method.getParameterTypes()[i].getSimpleName()).contains(wanted.get(i));
        }
        return fits;
    }

    private enum Constant { ONE }

    private record Empty() {}

    /** The constructor of an abstract class runs only for a subclass. These take nothing that they could change. */
    private static void checkBase(Class<?> type) throws Trial.Fault {
        List<Object> subclasses = List.of(Constant.ONE, new Empty(), new java.util.concurrent.atomic.AtomicInteger());
        if (subclasses.stream().noneMatch(type::isInstance)) {
            throw new Trial.Fault("has no samples");
        }
    }
}
