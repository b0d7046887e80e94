package mutants.run;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Limits reflection to what another class of the package could name, since Plait promises nothing of the rest. */
final class Reflection {
    private Reflection() {}

    static boolean isOpen(Class<?> type) {
        return type == null
                || !Modifier.isPrivate(type.getModifiers())
                        && !type.isSynthetic()
                        && !type.isLocalClass()
                        && !type.isAnonymousClass()
                        && isOpen(type.getDeclaringClass());
    }

    /** Those that are not private, in a fixed order. */
    static <T extends Member> List<T> members(T[] declared) {
        return Arrays.stream(declared)
                .filter(member -> !Modifier.isPrivate(member.getModifiers()) && !member.isSynthetic())
                .sorted(Comparator.comparing(Member::getName).thenComparing(Object::toString))
                .toList();
    }

    static <T extends AccessibleObject> T accessible(T member) {
        member.setAccessible(true);
        return member;
    }
}
