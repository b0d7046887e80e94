import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The declarations in a class file. Reflection cannot stand in: it hides the static initialiser, and
 * {@code ObjectStreamClass} runs it.
 */
final class ClassFile {
    /** A field or a method. */
    record Member(int flags, String name, String descriptor) {}

    final String name;
    final String superclass;
    final List<String> interfaces = new ArrayList<>();
    final List<Member> fields;
    final List<Member> methods;
    /** For a nested class, these are the flags that it was declared with. */
    int flags;
    /** Whether it is a local or an anonymous class. */
    boolean isLocal;

    private final DataInputStream in;
    /** A text for each UTF-8 constant, and the index of its name for each class constant. */
    private final Object[] constants;

    ClassFile(Path file) throws IOException {
        in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)));
        in.skipNBytes(8);
        constants = new Object[in.readUnsignedShort()];
        readConstants(file);
        flags = in.readUnsignedShort();
        name = readClass();
        superclass = readClass();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            interfaces.add(readClass());
        }
        fields = readMembers();
        methods = readMembers();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            String attribute = readText();
            int length = in.readInt();
            if (attribute.equals("InnerClasses")) {
                readInnerClasses();
            } else {
                in.skipNBytes(length);
            }
        }
    }

    private void readConstants(Path file) throws IOException {
        for (int i = 1; i < constants.length; i++) {
            int tag = in.readUnsignedByte();
            switch (tag) {
                case 1 -> constants[i] = in.readUTF();
                case 7 -> constants[i] = in.readUnsignedShort();
                case 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                case 3, 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
                case 5, 6 -> {
                    // A long or a double takes two places.
                    in.skipNBytes(8);
                    i++;
                }
                default -> throw new IOException(file + " has a constant of the unknown kind " + tag);
            }
        }
    }

    private List<Member> readMembers() throws IOException {
        List<Member> members = new ArrayList<>();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            members.add(new Member(in.readUnsignedShort(), readText(), readText()));
            for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
                readText();
                in.skipNBytes(in.readInt());
            }
        }
        return members;
    }

    private void readInnerClasses() throws IOException {
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            String inner = readClass();
            String outer = readClass();
            readText();
            int declared = in.readUnsignedShort();
            if (inner.equals(name)) {
                flags = declared;
                isLocal = outer == null;
            }
        }
    }

    private String readText() throws IOException {
        return (String) constants[in.readUnsignedShort()];
    }

    private String readClass() throws IOException {
        return constants[in.readUnsignedShort()] instanceof Integer text
                ? ((String) constants[text]).replace('/', '.')
                : null;
    }
}
