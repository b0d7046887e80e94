package plait.build;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** Reads and edits class files, of any version. */
final class ClassFiles {
    static final String SUFFIX = ".class";
    static final String MODULE_INFO = "module-info.class";
    static final String VERSIONS = "META-INF/versions/";

    private static final int MAJOR_VERSION = 6;

    private ClassFiles() {}

    /** Without the code. */
    static ClassNode outline(byte[] bytes) {
        ClassNode node = new ClassNode();
        reader(bytes).accept(node, ClassReader.SKIP_CODE);
        return node;
    }

    /** The path that the class's source has if it lies in its package's folders. */
    static String sourceOf(byte[] bytes) {
        ClassNode node = outline(bytes);
        int start = node.name.lastIndexOf('/') + 1;
        return node.sourceFile != null
                ? node.name.substring(0, start) + node.sourceFile
                : node.name.substring(0, start) + node.name.substring(start).replaceFirst("(?<=.)\\$.*", "") + ".java";
    }

    /** The name of the entry that one under {@link #VERSIONS} replaces. */
    static String unversioned(String name) {
        return name.substring(name.indexOf('/', VERSIONS.length()) + 1);
    }

    /** Whether they differ at most in what a debugger reads, and in the order of their constants. */
    static boolean haveSameCode(byte[] a, byte[] b) {
        return Arrays.equals(a, b) || Arrays.equals(bare(a), bare(b));
    }

    static byte[] withoutSourceName(byte[] bytes) {
        ClassNode node = new ClassNode();
        reader(bytes).accept(node, 0);
        node.sourceFile = null;
        ClassWriter writer = new ClassWriter(0);
        node.accept(writer);
        return withVersionOf(bytes, writer.toByteArray());
    }

    /** Keeps the constants where they are, for the attributes that ASM does not know. */
    static byte[] edited(byte[] bytes, UnaryOperator<ClassVisitor> edit) {
        ClassReader reader = reader(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(edit.apply(writer), 0);
        return withVersionOf(bytes, writer.toByteArray());
    }

    private static byte[] bare(byte[] bytes) {
        ClassWriter writer = new ClassWriter(0);
        reader(bytes).accept(writer, ClassReader.SKIP_DEBUG);
        return withVersionOf(bytes, writer.toByteArray());
    }

    /** ASM refuses versions later than itself, although it passes on what it does not know in them. */
    static ClassReader reader(byte[] bytes) {
        byte[] copy = bytes.clone();
        copy[MAJOR_VERSION + 1] = (byte) Math.min(copy[MAJOR_VERSION + 1] & 0xff, Opcodes.V21);
        return new ClassReader(copy);
    }

    private static byte[] withVersionOf(byte[] original, byte[] bytes) {
        System.arraycopy(original, MAJOR_VERSION, bytes, MAJOR_VERSION, 2);
        return bytes;
    }
}
