package plait.build;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.MethodRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Cuts a library down to the classes and methods that some code can reach. It knows nothing of the support's design.
 *
 * <p>A class stays, with all its fields, if code that stays names it. A method of such a class stays if code that stays
 * calls it, or calls one that it may override, or holds its name as a string; or if the JDK may call it. An instance
 * method of a class that is never instantiated stays without its code, so that calls of it still link.
 */
final class Shrinker {
    /** The JDK calls these by name. An interface's abstract methods stay as well, for its lambdas. */
    private static final List<String> HOOKS = Arrays.asList(
            "<clinit>", "values", "readObject", "readObjectNoData", "writeObject", "readResolve", "writeReplace");

    private final Map<String, ClassNode> library = new HashMap<>();
    private final SortedMap<String, ClassNode> keptClasses = new TreeMap<>();
    private final Set<MethodNode> keptMethods = new HashSet<>();
    private final Set<MethodNode> keptCode = new HashSet<>();
    /** For each name and descriptor, the classes through which it is called. */
    private final Map<String, Set<String>> calls = new HashMap<>();

    private final Set<String> strings = new HashSet<>();

    /** ASM shows a remapper every name in the code. This one only takes note. */
    private final Remapper notes = new Remapper() {
        @Override
        public String map(String name) {
            keep(name);
            return name;
        }

        @Override
        public String mapMethodName(String owner, String name, String descriptor) {
            calls.computeIfAbsent(name + descriptor, it -> new HashSet<>()).add(owner);
            return name;
        }

        @Override
        public Object mapValue(Object value) {
            if (value instanceof String) {
                strings.add((String) value);
            }
            return super.mapValue(value);
        }
    };

    private Shrinker() {}

    /** What {@code users} need of {@code library}, by file name. */
    static SortedMap<String, byte[]> shrink(Collection<byte[]> library, Collection<byte[]> users) {
        Shrinker shrinker = new Shrinker();
        for (byte[] bytes : library) {
            ClassNode node = new ClassNode();
            new ClassReader(bytes).accept(node, 0);
            shrinker.library.put(node.name, node);
        }
        for (byte[] user : users) {
            ClassFiles.reader(user).accept(new ClassRemapper(new ClassNode(), shrinker.notes), 0);
        }
        shrinker.follow();
        return shrinker.write();
    }

    private void keep(String name) {
        ClassNode node = library.get(name);
        if (node != null && keptClasses.put(name, node) == null) {
            supertypes(node).forEach(this::keep);
            node.fields.forEach(field -> notes.mapDesc(field.desc));
            keep(node.nestHostClass);
        }
    }

    private void follow() {
        int before;
        do {
            before = keptMethods.size() + keptCode.size();
            for (ClassNode node : new ArrayList<>(keptClasses.values())) {
                for (MethodNode method : node.methods) {
                    if (!keptMethods.contains(method) && isNeeded(node, method)) {
                        keptMethods.add(method);
                        notes.mapMethodDesc(method.desc);
                    }
                    if (keptMethods.contains(method) && mayRun(node, method) && keptCode.add(method)) {
                        method.accept(new MethodRemapper(new MethodNode(), notes));
                    }
                }
            }
        } while (keptMethods.size() + keptCode.size() > before);
    }

    /** An instance of a subclass runs one of this class's constructors too. An interface may have lambdas. */
    private boolean mayRun(ClassNode node, MethodNode method) {
        return (method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) != 0
                || (node.access & Opcodes.ACC_INTERFACE) != 0
                || node.methods.stream().anyMatch(it -> it.name.equals("<init>") && keptMethods.contains(it));
    }

    private boolean isNeeded(ClassNode node, MethodNode method) {
        Set<String> owners = calls.getOrDefault(method.name + method.desc, new HashSet<>());
        boolean isAbstract = (node.access & Opcodes.ACC_INTERFACE) != 0 && (method.access & Opcodes.ACC_ABSTRACT) != 0;
        if (isAbstract || owners.contains(node.name) || HOOKS.contains(method.name) || strings.contains(method.name)) {
            return true;
        }
        if (method.name.equals("<init>") || (method.access & Opcodes.ACC_PRIVATE) != 0) {
            return false;
        }
        // The method is inherited by, or overrides one of, a class of this family.
        for (ClassNode heir : keptClasses.values()) {
            Set<String> family = ancestry(heir.name, new HashSet<>());
            if (family.contains(node.name)
                    && family.stream().anyMatch(it -> owners.contains(it) || jdkDeclares(it, method))) {
                return true;
            }
        }
        return false;
    }

    /** A class, its supertypes in the library, and the nearest ones outside it. */
    private Set<String> ancestry(String name, Set<String> found) {
        if (found.add(name) && library.containsKey(name)) {
            supertypes(library.get(name)).forEach(it -> ancestry(it, found));
        }
        return found;
    }

    private static List<String> supertypes(ClassNode node) {
        List<String> names = new ArrayList<>(node.interfaces);
        names.add(node.superName);
        return names;
    }

    /** Goes by the name and the number of parameters. True when in doubt. */
    private boolean jdkDeclares(String name, MethodNode method) {
        if (library.containsKey(name)) {
            return false;
        }
        try {
            Class<?> type = Class.forName(name.replace('/', '.'), false, null);
            List<Method> methods = new ArrayList<>(Arrays.asList(type.getMethods()));
            for (; type != null; type = type.getSuperclass()) {
                methods.addAll(Arrays.asList(type.getDeclaredMethods()));
            }
            int count = Type.getArgumentCount(method.desc);
            return methods.stream().anyMatch(it -> it.getName().equals(method.name) && it.getParameterCount() == count);
        } catch (ClassNotFoundException unknown) {
            return true;
        }
    }

    private SortedMap<String, byte[]> write() {
        SortedMap<String, byte[]> files = new TreeMap<>();
        for (ClassNode node : keptClasses.values()) {
            node.methods.retainAll(keptMethods);
            node.methods.replaceAll(method -> keptCode.contains(method) ? method : withoutCode(method));
            if (node.nestMembers != null) {
                node.nestMembers.retainAll(keptClasses.keySet());
            }
            // These may name dropped classes, and the JVM does not need them.
            node.innerClasses.clear();
            node.outerClass = null;
            node.signature = null;
            node.fields.forEach(field -> field.signature = null);
            for (MethodNode method : node.methods) {
                method.signature = null;
                method.exceptions.clear();
            }
            ClassWriter writer = new ClassWriter(0);
            node.accept(writer);
            files.put(node.name + ClassFiles.SUFFIX, writer.toByteArray());
        }
        return files;
    }

    private static MethodNode withoutCode(MethodNode method) {
        MethodNode stub = new MethodNode(method.access, method.name, method.desc, null, null);
        stub.visitInsn(Opcodes.ACONST_NULL);
        stub.visitInsn(Opcodes.ATHROW);
        stub.visitMaxs(1, Type.getArgumentsAndReturnSizes(method.desc) >> 2);
        return stub;
    }
}
