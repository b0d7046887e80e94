package plait.build;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.apache.commons.io.IOUtils;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ModuleVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ModuleNode;

/** What Plait needs to know of Java's modules. */
final class Modules {
    private Modules() {}

    /** The descriptor in a class folder or a jar. */
    static Optional<ModuleNode> descriptor(Path entry) throws IOException {
        if (Files.isDirectory(entry)) {
            Path file = entry.resolve(ClassFiles.MODULE_INFO);
            return Files.exists(file)
                    ? Optional.of(ClassFiles.outline(Files.readAllBytes(file)).module)
                    : Optional.empty();
        }
        if (!isJar(entry)) {
            return Optional.empty();
        }
        try (JarFile jar = new JarFile(entry.toFile(), false)) {
            Optional<JarEntry> found =
                    jar.stream().filter(it -> isDescriptor(it.getName())).findFirst();
            if (!found.isPresent()) {
                return Optional.empty();
            }
            try (InputStream stream = jar.getInputStream(found.get())) {
                return Optional.of(ClassFiles.outline(IOUtils.toByteArray(stream)).module);
            }
        }
    }

    static boolean isDescriptor(String name) {
        return name.endsWith(ClassFiles.MODULE_INFO)
                && name.matches("(" + ClassFiles.VERSIONS + "\\d+/)?" + ClassFiles.MODULE_INFO);
    }

    /** The entries that {@code module} requires, directly or not. These are the ones that belong on the module path. */
    static List<Path> requiredBy(ModuleNode module, List<Path> entries) throws IOException {
        Map<String, Path> places = new HashMap<>();
        Map<String, ModuleNode> descriptors = new HashMap<>();
        for (Path entry : entries) {
            Optional<ModuleNode> descriptor = descriptor(entry);
            String name = descriptor.isPresent() ? descriptor.get().name : automaticName(entry);
            if (places.putIfAbsent(name, entry) == null) {
                descriptor.ifPresent(it -> descriptors.put(name, it));
            }
        }
        List<Path> required = new ArrayList<>();
        Deque<ModuleNode> waiting = new ArrayDeque<>();
        for (ModuleNode next = module; next != null; next = waiting.poll()) {
            for (int i = 0; next.requires != null && i < next.requires.size(); i++) {
                String name = next.requires.get(i).module;
                Optional.ofNullable(places.remove(name)).ifPresent(required::add);
                Optional.ofNullable(descriptors.remove(name)).ifPresent(waiting::add);
            }
        }
        return required;
    }

    /** As {@code java.lang.module.ModuleFinder} has it, which Java 8 lacks. */
    private static String automaticName(Path entry) throws IOException {
        if (!isJar(entry)) {
            return "";
        }
        try (JarFile jar = new JarFile(entry.toFile(), false)) {
            Manifest manifest = jar.getManifest();
            String declared =
                    manifest == null ? null : manifest.getMainAttributes().getValue("Automatic-Module-Name");
            String stem =
                    entry.getFileName().toString().replaceFirst("\\.jar$", "").replaceFirst("-\\d+(\\..*)?$", "");
            return declared != null
                    ? declared
                    : stem.replaceAll("[^A-Za-z0-9]+", ".").replaceAll("^\\.|\\.$", "");
        }
    }

    private static boolean isJar(Path entry) {
        return entry.toString().endsWith(".jar") && Files.isRegularFile(entry);
    }

    /**
     * Makes a descriptor list {@code support}, a package's folder, if it lists its packages at all; and takes back any
     * export of a private copy of the support, as a tool makes that exports whatever it finds in a jar.
     * Returns the same array if nothing needs to change.
     */
    static byte[] concealing(byte[] descriptor, String support) {
        ModuleNode module = ClassFiles.outline(descriptor).module;
        boolean isUnlisted = support != null && module.packages != null && !module.packages.contains(support);
        boolean isExported =
                module.exports != null && module.exports.removeIf(it -> Support.isPrivate(it.packaze, support));
        if (isUnlisted) {
            module.packages.add(support);
        }
        if (!isUnlisted && !isExported) {
            return descriptor;
        }
        return ClassFiles.edited(descriptor, next -> new ClassVisitor(Opcodes.ASM9, next) {
            @Override
            public ModuleVisitor visitModule(String name, int access, String version) {
                module.accept(next);
                return null;
            }
        });
    }
}
