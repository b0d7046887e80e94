package plait.runtime;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/**
 * Finds the summary that a class carries in a private constant.
 *
 * <p>Reflection on a constant starts or awaits the class's initialiser, and a module may forbid it.
 * In both cases the text is taken from the class file. The constant's name holds the text's hash, so
 * a file that is not the one the class was loaded from is noticed.
 */
final class OpenCarrier {
    private static final String PREFIX = "PLAIT_EFFECTS_";

    /** Ends the name in a class whose initialisation runs code. */
    private static final String HAS_INITIALISER = "_INIT";

    /** By the tag of a constant in a class file, its size; 0 for text, and for a tag that is not known. */
    private static final int[] SIZES = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

    private static final int TEXT_TAG = 1;

    private OpenCarrier() {}

    /** Empty if it has none, or none that can be read. */
    static String summaryOf(Class<?> type) {
        try {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().startsWith(PREFIX) && Modifier.isStatic(field.getModifiers())) {
                    String text = field.getName().endsWith(HAS_INITIALISER) ? null : byReflection(field);
                    return text != null && isNamedBy(field, text) ? text : fromClassFile(type, field);
                }
            }
            return "";
        } catch (IOException | RuntimeException | LinkageError unreadable) {
            return "";
        }
    }

    private static String byReflection(Field field) {
        try {
            field.setAccessible(true);
            return (String) field.get(null);
        } catch (IllegalAccessException | RuntimeException closed) {
            return null;
        }
    }

    private static String fromClassFile(Class<?> type, Field field) throws IOException {
        String resource = "/".concat(type.getName().replace('.', '/')).concat(".class");
        try (InputStream stream = type.getResourceAsStream(resource)) {
            return stream == null ? "" : search(new DataInputStream(new BufferedInputStream(stream)), field);
        }
    }

    private static String search(DataInputStream in, Field field) throws IOException {
        byte[] skipped = new byte[8];
        in.readFully(skipped);
        for (int left = in.readUnsignedShort() - 1; left > 0; left--) {
            int tag = in.readUnsignedByte();
            if (tag == TEXT_TAG) {
                String text = in.readUTF();
                if (text.startsWith(OpenText.SUMMARY) && isNamedBy(field, text)) {
                    return text;
                }
            } else if (tag < SIZES.length && SIZES[tag] > 0) {
                in.readFully(skipped, 0, SIZES[tag]);
                // A long or a double takes two places.
                left -= SIZES[tag] / 8;
            } else {
                break;
            }
        }
        return "";
    }

    private static boolean isNamedBy(Field field, String text) {
        String name = PREFIX.concat(Integer.toHexString(text.hashCode()));
        return field.getName().equals(name) || field.getName().equals(name.concat(HAS_INITIALISER));
    }
}
