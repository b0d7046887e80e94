package plait.build;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.IntSupplier;
import org.junit.Test;

public class ShrinkerTest {
    interface Sized {
        int size();

        default int twice() {
            return 2 * size();
        }
    }

    static class Base {
        public int size() {
            return 3;
        }

        static int inherited() {
            return 5;
        }

        int unusedMethod() {
            return new Unused().hashCode();
        }
    }

    /** It implements the interface by a method of a class that does not. */
    static final class Heir extends Base implements Sized {
        volatile int byName;

        @Override
        public String toString() {
            return "heir";
        }
    }

    enum Kind {
        ONE
    }

    static final class Unused {}

    static final class Entry {
        static String run() {
            Sized sized = new Heir();
            Sized lambda = () -> 4;
            IntSupplier reference = Heir::inherited;
            return sized + " " + sized.twice() + " " + lambda.twice() + " " + reference.getAsInt() + " "
                    + AtomicIntegerFieldUpdater.newUpdater(Heir.class, "byName").incrementAndGet(new Heir()) + " "
                    + Enum.valueOf(Kind.class, "ONE");
        }
    }

    public static final class User implements Callable<String> {
        @Override
        public String call() {
            return Entry.run();
        }
    }

    @Test
    public void whatIsLeftRunsAlikeAndLacksTheUnused() throws Exception {
        Path folder = Paths.get(
                getClass().getProtectionDomain().getCodeSource().getLocation().toURI());
        SortedMap<String, byte[]> library = Folders.readClasses(folder);
        byte[] user = library.remove("plait/build/ShrinkerTest$User.class");
        SortedMap<String, byte[]> left = Shrinker.shrink(library.values(), Collections.singleton(user));
        assertFalse(left.containsKey("plait/build/ShrinkerTest$Unused.class"));
        assertFalse(ClassFiles.outline(left.get("plait/build/ShrinkerTest$Base.class")).methods.stream()
                .anyMatch(method -> method.name.equals("unusedMethod")));

        left.put("plait/build/ShrinkerTest$User.class", user);
        ClassLoader loader = new ClassLoader(null) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                byte[] bytes = left.get(name.replace('.', '/') + ".class");
                if (bytes == null) {
                    throw new ClassNotFoundException(name);
                }
                return defineClass(name, bytes, 0, bytes.length);
            }
        };
        Callable<?> shrunk = (Callable<?>)
                loader.loadClass(User.class.getName()).getConstructor().newInstance();
        assertEquals("heir 6 8 5 1 ONE", shrunk.call());
    }
}
