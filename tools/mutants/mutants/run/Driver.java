package mutants.run;

import com.sun.management.ThreadMXBean;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import mutants.source.Mutant;

/**
 * Takes a program through its steps. It verifies the classes and lists their members, runs {@code main}, and then calls
 * the chosen methods as unseen code might. After each call it prints all state that such code could read.
 */
final class Driver implements Runnable {
    private static final int CALLS_OF_A_METHOD = 6;

    private interface Step {
        void run() throws ReflectiveOperationException;
    }

    /** What each finished step printed. */
    final List<String> steps = new CopyOnWriteArrayList<>();

    /** The bytes that the steps have allocated on this thread. */
    volatile long allocated;

    private final Mutant mutant;
    private final ClassLoader loader;
    private final Collection<String> names;
    private final Meter meter;
    private final int maxSteps;
    private final long memory;
    private final List<Class<?>> open = new ArrayList<>();
    private int printed;

    Driver(Mutant mutant, ClassLoader loader, Collection<String> names, Meter meter, int maxSteps, long memory) {
        this.memory = memory;
        this.mutant = mutant;
        this.loader = loader;
        this.names = names;
        this.meter = meter;
        this.maxSteps = maxSteps;
    }

    @Override
    public void run() {
        step(this::link);
        step(this::runMain);
        step(this::printSerialVersions);
        List<Method> methods = open.stream()
                .flatMap(type -> Reflection.members(type.getDeclaredMethods()).stream())
                .filter(method -> mutant.driven().contains(method.getName())
                        && !method.getName().equals("main"))
                .toList();
        for (int trial = 0; trial < CALLS_OF_A_METHOD; trial++) {
            for (Method method : methods) {
                if (trial < 2 || method.getParameterCount() > 0) {
                    long seed =
                            (mutant.seed() * 31 + method.getName().hashCode()) * 0x9E3779B97F4A7C15L + trial * 7919L;
                    Arguments arguments = new Arguments(new Random(seed), open, trial >= CALLS_OF_A_METHOD / 2);
                    step(() -> call(method, arguments));
                }
            }
        }
    }

    private void step(Step step) {
        if (steps.size() >= maxSteps || meter.isStopped()) {
            return;
        }
        attempt(step);
        allocated = ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
        if (allocated > memory) {
            meter.stop();
        }
        if (!meter.isStopped()) {
            String text = meter.text();
            steps.add(text.substring(printed));
            printed = text.length();
        }
    }

    private void attempt(Step step) {
        try {
            step.run();
        } catch (ReflectiveOperationException | RuntimeException | Error e) {
            Throwable thrown = e instanceof InvocationTargetException ? e.getCause() : e;
            meter.handler(thrown);
            if (!meter.isStopped()) {
                System.out.println("threw " + thrown.getClass().getName() + ": " + thrown.getMessage());
            }
        }
    }

    private void link() throws ClassNotFoundException {
        for (String name : names) {
            Class<?> type = Class.forName(name, false, loader);
            // Asking for the methods verifies the class.
            List<Member> members = new ArrayList<>(Reflection.members(type.getDeclaredMethods()));
            if (Reflection.isOpen(type)) {
                open.add(type);
                members.addAll(Reflection.members(type.getDeclaredFields()));
                members.addAll(Reflection.members(type.getDeclaredConstructors()));
                members.forEach(System.out::println);
            }
        }
    }

    private void runMain() throws ReflectiveOperationException {
        Class<?> type =
                Class.forName(mutant.packageName() + "." + mutant.program().main(), false, loader);
        for (Method method : Reflection.members(type.getDeclaredMethods())) {
            if (method.getName().equals("main") && Modifier.isStatic(method.getModifiers())) {
                Object[] arguments = method.getParameterCount() == 0 ? new Object[0] : new Object[] {new String[0]};
                attempt(() -> Reflection.accessible(method).invoke(null, arguments));
            }
        }
        printStatics();
    }

    private void printSerialVersions() {
        for (Class<?> type : open) {
            if (Serializable.class.isAssignableFrom(type) && !type.isEnum()) {
                System.out.println(type + " has serialVersionUID "
                        + ObjectStreamClass.lookup(type).getSerialVersionUID());
            }
        }
    }

    private void call(Method method, Arguments generator) throws ReflectiveOperationException {
        boolean isStatic = Modifier.isStatic(method.getModifiers());
        Object receiver = isStatic ? null : generator.receiver(method.getDeclaringClass());
        if (!isStatic && receiver == null) {
            return;
        }
        Object[] arguments = generator.of(method);
        String owner = isStatic ? method.getDeclaringClass().getSimpleName() : State.of(receiver);
        System.out.println("call of " + owner + "." + method.getName() + " with " + State.of(arguments));
        Object[] result = {null};
        attempt(() -> result[0] = Reflection.accessible(method).invoke(receiver, arguments));
        System.out.println("result, receiver, arguments: " + State.of(new Object[] {result[0], receiver, arguments}));
        printStatics();
    }

    private void printStatics() {
        open.forEach(type -> attempt(() -> System.out.print(State.ofStatics(type))));
    }
}
