import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** What other code and stored objects rely on in a class, as lines that can be compared. */
final class Surface {
    private static final int SYNTHETIC = 0x1000;

    /** Only a serialisable lambda has a hash in its method's name. */
    private static final Pattern STORED_LAMBDA = Pattern.compile("lambda\\$.*\\$[0-9a-f]+\\$[0-9]+");

    private Surface() {}

    /** Whether source code outside the class's own file can name it. */
    static boolean isVisible(ClassFile file) {
        return !file.isLocal && (file.flags & (Modifier.PRIVATE | SYNTHETIC)) == 0;
    }

    /**
     * Whether the class has a default serialVersionUID. That is a hash of its header and its non-private
     * members, and also of its static initialiser's presence and of most private fields.
     */
    static boolean hasDefaultUid(ClassFile file, Class<?> type) {
        boolean declaresOne = file.fields.stream().anyMatch(field ->
                field.name().equals("serialVersionUID")
                        && Modifier.isStatic(field.flags())
                        && Modifier.isFinal(field.flags()));
        boolean isAlwaysZero = Enum.class.isAssignableFrom(type) || type.isRecord();
        return Serializable.class.isAssignableFrom(type) && !declaresOne && !isAlwaysZero;
    }

    static Set<String> of(ClassFile file, boolean hasDefaultUid) {
        Set<String> lines = new TreeSet<>();
        lines.add("the header %#x extends %s implements %s".formatted(file.flags, file.superclass, file.interfaces));
        for (ClassFile.Member field : file.fields) {
            if (!Modifier.isPrivate(field.flags())) {
                lines.add("the field " + describe(field));
            } else if (hasDefaultUid && (field.flags() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0) {
                lines.add("a part of its serialVersionUID, the private field " + describe(field));
            }
        }
        for (ClassFile.Member method : file.methods) {
            if (method.name().equals("<clinit>")) {
                if (hasDefaultUid) {
                    lines.add("a part of its serialVersionUID, the static initialiser");
                }
            } else if (method.name().equals("<init>") && file.isLocal) {
                // It takes the captured locals in the order of their first use. Only its own file calls it.
                if (hasDefaultUid && !Modifier.isPrivate(method.flags())) {
                    lines.add("a part of its serialVersionUID, the constructor " + describe(method));
                }
            } else if (method.name().startsWith("access$") && (method.flags() & SYNTHETIC) != 0) {
                // Only its own file calls it, and no source can.
                if (hasDefaultUid) {
                    lines.add("a part of its serialVersionUID, the method " + describe(method));
                }
            } else if (!Modifier.isPrivate(method.flags())) {
                lines.add("the method " + describe(method));
            } else if (STORED_LAMBDA.matcher(method.name()).matches()) {
                lines.add("the serialisable lambda " + describe(method));
            }
        }
        return lines;
    }

    private static String describe(ClassFile.Member member) {
        return "%s %s with flags %#x".formatted(member.name(), member.descriptor(), member.flags());
    }
}
