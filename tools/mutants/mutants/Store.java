package mutants;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import mutants.source.Disk;

/** Objects kept on disk between runs. Each version of this tool has a folder of its own, so no format has to last. */
record Store(String folder) implements Serializable {
    /** The object under a key, or null. A damaged entry counts as absent. */
    @SuppressWarnings("unchecked")
    <T extends Serializable> T get(String key) {
        Path file = Path.of(folder, key);
        if (!Files.exists(file)) {
            return null;
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(Disk.bytes(file)))) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            return null;
        }
    }

    /** Writes the entry whole or not at all, since other runs may share the folder. */
    void put(String key, Serializable value) {
        Path file = Path.of(folder, key);
        Path partial = Path.of(folder, key + "." + ProcessHandle.current().pid());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
            out.flush();
            Disk.write(partial, bytes.toByteArray());
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file, e);
        }
    }
}
