import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Prints the members of the classes in the property {@code classes}, as {@code members.txt} lists them. */
public final class Members {
    private static final int SHOWN =
            Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL;

    private Members() {}

    public static void main(String[] args) throws ClassNotFoundException {
        TreeSet<String> lines = new TreeSet<>();
        for (String name : System.getProperty("classes").split(",")) {
            Class<?> type = Class.forName(name);
            lines.add(line(name, type.getModifiers()));
            for (Field field : type.getDeclaredFields()) {
                String held = field.getType().getSimpleName().replaceAll("Logger|AtomicReference", "?");
                add(lines, field, field.getName() + ": " + held);
            }
            for (Method method : type.getDeclaredMethods()) {
                add(lines, method, method.getName() + parameters(method, 0) + method.getReturnType().getSimpleName());
            }
            for (Executable constructor : type.getDeclaredConstructors()) {
                add(lines, constructor, "<init>" + parameters(constructor, type.isEnum() ? 2 : 0) + "void");
            }
        }
        lines.forEach(System.out::println);
    }

    private static void add(TreeSet<String> lines, Member member, String text) {
        if (!member.isSynthetic() && !text.startsWith("$")) {
            lines.add(line(member.getDeclaringClass().getName() + " " + text, member.getModifiers()));
        }
    }

    private static String line(String text, int modifiers) {
        return text + " [" + Modifier.toString(modifiers & SHOWN) + "]";
    }

    private static String parameters(Executable code, int hidden) {
        List<Class<?>> types = Arrays.asList(code.getParameterTypes());
        return types.stream().skip(hidden).map(Class::getSimpleName).collect(Collectors.joining(", ", "(", "): "));
    }
}
