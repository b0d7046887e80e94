package plait.build;

import static java.util.Arrays.asList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Optional;
import org.junit.Test;

public class CompilerOptionsTest {
    private static final Path FOLDER = Paths.get("module").toAbsolutePath();

    private static CompilerOptions of(String line) {
        return new CompilerOptions(asList(line.split(" ")), FOLDER);
    }

    @Test
    public void checksAndOutputFoldersAreDropped() {
        CompilerOptions options = of("-Werror -g -Xlint:all -h include -Xplugin:ErrorProne --add-modules m -d out");
        assertEquals(asList("-g", "--add-modules", "m"), options.plain);
        assertEquals(asList(), options.processing);
    }

    @Test
    public void processorsAndPathsAreSetApart() {
        CompilerOptions options = of("-Aa=b -processorpath p --module-path=lib -J-Xmx1g --patch-module m=more");
        assertEquals(asList("-Aa=b", "-processorpath", "p"), options.processing);
        assertEquals(asList(FOLDER.resolve("lib")), options.modulePath);
        assertEquals(asList(FOLDER.resolve("more")), options.patches.get("m"));
        assertEquals(asList("-J-Xmx1g"), options.launcher);
        assertTrue(options.mayRunProcessors());
        assertFalse(of("-proc:none").mayRunProcessors());
    }

    @Test
    public void theLevelAndEncodingAreFoundInAnyForm() throws Failure {
        assertEquals(8, of("-source 1.8").release());
        assertEquals(17, of("--release=17").release());
        assertEquals(Optional.of("KOI8-R"), of("-encoding KOI8-R").encoding());
    }
}
