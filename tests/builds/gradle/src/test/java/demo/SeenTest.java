package demo;

import static org.junit.Assert.assertEquals;

import org.junit.Test;

public class SeenTest {
    @Test
    public void saysWhichClassesItSees() {
        assertEquals(1, Waves.of(3)[0], 0);
        assertEquals("hello", System.getProperty("greeting"));
        System.out.println("SeenTest sees " + state(Waves.class) + " " + state(library.Logs.class));
    }

    private static String state(Class<?> type) {
        return type.getDeclaredMethods().length > 1 ? "rewritten" : "original";
    }
}
