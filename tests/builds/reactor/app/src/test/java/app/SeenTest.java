package app;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import core.Sines;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.Test;

public class SeenTest {
    @Test
    public void saysWhichClassesItSees() {
        assertEquals(1, Sines.of(3)[0] + Logs.of(3)[0], 0);
        System.out.println(getClass().getSimpleName() + " sees " + state(Sines.class) + " " + state(Logs.class));
        assertFalse(Boolean.getBoolean("dislike") && state(Logs.class).equals("rewritten"));
    }

    private static String state(Class<?> type) {
        Stream<String> names = Arrays.stream(type.getDeclaredMethods()).map(Method::getName);
        return names.filter(it -> !it.contains("jacoco")).count() > 1 ? "rewritten" : "original";
    }
}
