package everyday;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Walks records whose lengths say where the next one starts. The checksum's table is built on first use. */
public class RecordChecksums implements Supplier<Object> {
    static class Crc64 {
        private long[] table;

        long[] table() {
            if (table == null) {
                long[] entries = new long[256];
                for (int i = 0; i < entries.length; i++) {
                    long value = i;
                    for (int bit = 0; bit < 8; bit++) {
                        value = (value & 1) == 0 ? value >>> 1 : value >>> 1 ^ 0xC96C5795D7870F42L;
                    }
                    entries[i] = value;
                }
                table = entries;
            }
            return table;
        }

        long of(byte[] bytes, int from, int length) {
            long[] entries = table();
            long crc = -1;
            for (int i = from; i < from + length; i++) {
                crc = entries[(int) (crc ^ bytes[i]) & 0xff] ^ crc >>> 8;
            }
            return ~crc;
        }
    }

    final byte[] archive = new byte[8_000_000];
    final Crc64 checksum = new Crc64();

    public RecordChecksums() {
        new Random(1).nextBytes(archive);
    }

    /** A record's first byte gives its length, in units of 32 bytes. */
    int lengthAt(int offset) {
        return Math.min(32 * (1 + (archive[offset] & 0xff)), archive.length - offset);
    }

    @Override
    public Object get() {
        Map<Integer, String> index = new TreeMap<>();
        int offset = 0;
        while (offset < archive.length) {
            int length = lengthAt(offset);
            index.put(offset, Long.toHexString(checksum.of(archive, offset, length)));
            offset += length;
        }
        return index;
    }
}
