package plait.runtime;

import java.lang.ref.SoftReference;
import java.lang.reflect.Array;
import java.util.ArrayList;

/**
 * Copies of what a loop will overwrite, for undoing it after a throw.
 *
 * <p>Ranges are only noted until {@link #take}. They are cut into pieces, so that threads can share
 * the copying, and laid end to end in one buffer for each element type. Primitive buffers are kept
 * softly for the next fork.
 */
final class Snapshot implements Loop.Body {
    private static final Class<?>[] TYPES = {
        double[].class, int[].class, long[].class, float[].class, byte[].class,
        char[].class, short[].class, boolean[].class, Object[].class,
    };
    private static final int[] ELEMENT_BYTES = {8, 4, 8, 4, 1, 2, 2, 1, 8};
    private static final int REFERENCES = TYPES.length - 1;
    private static final int PIECE_LENGTH = 16 * 1024;
    private static final long SMALL_BYTES = 1 << 20;

    private static final SoftReference<?>[] SPARE = new SoftReference<?>[REFERENCES];

    private final ArrayList<Piece> pieces = new ArrayList<>();
    private final ArrayList<Rows> grids = new ArrayList<>();
    private final long[] lengths = new long[TYPES.length];
    private final Object[] buffers = new Object[TYPES.length];
    private boolean impossible;

    void add(Object target, long from, long to) {
        if (target == null) {
            return;
        }
        int length = length(target);
        int type = typeOf(target);
        long end = Math.min(to, length);
        for (long at = Math.max(0, from); at < end; at += PIECE_LENGTH) {
            int size = (int) Math.min(PIECE_LENGTH, end - at);
            pieces.add(new Piece(target, type, (int) at, size, (int) lengths[type]));
            lengths[type] += size;
        }
    }

    void addRows(Object grid, long rowFrom, long rowTo, long from, long to) {
        if (grid != null) {
            grids.add(new Rows(grid, rowFrom, rowTo, from, to));
        }
    }

    /** The size of the copies. */
    long bytes() {
        for (Rows rows : grids) {
            long end = Math.min(rows.rowTo, length(rows.grid));
            impossible |= typeOf(rows.grid) != REFERENCES;
            for (long row = Math.max(0, rows.rowFrom); row < end && !impossible; row++) {
                add(Guards.element(rows.grid, (int) row), rows.from, rows.to);
            }
        }
        grids.clear();
        long bytes = 0;
        for (int type = 0; type < TYPES.length; type++) {
            bytes += lengths[type] * ELEMENT_BYTES[type];
        }
        return bytes;
    }

    /** Makes the copies, on several threads if {@code share}; false if that cannot be done. */
    boolean take(boolean share) {
        long bytes = bytes();
        if (impossible || !allocate()) {
            return false;
        }
        Fork copying = new Fork(this, pieces.size(), new Slots(), null);
        if (share && bytes >= Costs.PARALLEL_COPY_BYTES) {
            copying.invite(Pool.reserve(pieces.size() - 1), bytes);
        }
        copying.complete(false);
        return !copying.failures.any();
    }

    @Override
    public void run(Loop.Part part) {
        for (int i = part.from(); i < part.to(); i++) {
            Piece piece = pieces.get(i);
            piece.copyTo(buffers[piece.type]);
        }
    }

    void restore() {
        for (Piece piece : pieces) {
            piece.restoreFrom(buffers[piece.type]);
        }
    }

    /** Hands the buffers on to later forks. */
    void discard() {
        for (int type = 0; type < REFERENCES; type++) {
            if (buffers[type] != null) {
                exchangeSpare(type, new SoftReference<>(buffers[type]));
                buffers[type] = null;
            }
        }
    }

    private boolean allocate() {
        for (int type = 0; type < TYPES.length; type++) {
            if (lengths[type] > 0) {
                buffers[type] = buffer(type, lengths[type]);
                if (buffers[type] == null) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Object buffer(int type, long length) {
        SoftReference<?> kept = type == REFERENCES ? null : exchangeSpare(type, null);
        Object spare = kept == null ? null : kept.get();
        if (spare != null && Array.getLength(spare) >= length) {
            return spare;
        }
        if (length > Integer.MAX_VALUE || !hasRoom(length * ELEMENT_BYTES[type])) {
            return null;
        }
        return Array.newInstance(TYPES[type].getComponentType(), (int) length);
    }

    private static synchronized SoftReference<?> exchangeSpare(int type, SoftReference<?> replacement) {
        SoftReference<?> kept = SPARE[type];
        SPARE[type] = replacement;
        return kept;
    }

    /** Asks before allocating: some JVMs are told to exit on the first OutOfMemoryError. */
    static boolean hasRoom(long bytes) {
        Runtime jvm = Runtime.getRuntime();
        return bytes < SMALL_BYTES || bytes < (jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory()) / 2;
    }

    private int length(Object target) {
        if (target.getClass() == ArrayList.class) {
            return ((ArrayList<?>) target).size();
        }
        if (target.getClass().isArray()) {
            return Array.getLength(target);
        }
        impossible = true;
        return 0;
    }

    private static int typeOf(Object target) {
        int type = 0;
        while (type < REFERENCES && TYPES[type] != target.getClass()) {
            type++;
        }
        return type;
    }

    private static final class Rows {
        final Object grid;
        final long rowFrom;
        final long rowTo;
        final long from;
        final long to;

        Rows(Object grid, long rowFrom, long rowTo, long from, long to) {
            this.grid = grid;
            this.rowFrom = rowFrom;
            this.rowTo = rowTo;
            this.from = from;
            this.to = to;
        }
    }

    private static final class Piece {
        final Object target;
        final int type;
        final int from;
        final int length;
        final int offset;

        Piece(Object target, int type, int from, int length, int offset) {
            this.target = target;
            this.type = type;
            this.from = from;
            this.length = length;
            this.offset = offset;
        }

        void copyTo(Object buffer) {
            if (!(target instanceof ArrayList)) {
                System.arraycopy(target, from, buffer, offset, length);
                return;
            }
            for (int i = 0; i < length; i++) {
                ((Object[]) buffer)[offset + i] = ((ArrayList<?>) target).get(from + i);
            }
        }

        @SuppressWarnings("unchecked") // The elements came from this list.
        void restoreFrom(Object buffer) {
            if (!(target instanceof ArrayList)) {
                System.arraycopy(buffer, offset, target, from, length);
                return;
            }
            for (int i = 0; i < length; i++) {
                ((ArrayList<Object>) target).set(from + i, ((Object[]) buffer)[offset + i]);
            }
        }
    }
}
