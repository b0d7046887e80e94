package library;

/** Surefire runs this with no test framework. */
public class CubesTest {
    public CubesTest() {}

    public void testResult() {
        assert Cubes.upTo(1000)[999] == 997_002_999;
        System.out.println("Cubes is " + (Cubes.class.getDeclaredMethods().length > 1 ? "rewritten" : "original"));
    }
}
