package app;

import core.Roots;

/** Surefire runs these with no test framework. */
public class SpreadTest {
    public void testResult() {
        assert Math.abs(Spread.ofRoots() - 2.4447) < 1e-3 : Spread.ofRoots();
    }

    public void testAnOptimisedModuleIsSeenAsItWasWritten() {
        assert library.Cubes.class.getDeclaredMethods().length == 1;
    }

    public void testExceptionHasItsOriginalLine() {
        try {
            Roots.fill(new double[0], 0);
            assert false;
        } catch (IllegalArgumentException thrown) {
            assert thrown.getMessage().equals("line " + thrown.getStackTrace()[0].getLineNumber());
        }
    }
}
