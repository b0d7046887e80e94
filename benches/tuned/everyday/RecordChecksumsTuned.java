package everyday;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import support.Parallel;

/** The table and the offsets first, then records in parallel. */
public class RecordChecksumsTuned extends RecordChecksums {
    @Override
    public Object get() {
        checksum.table();
        List<Integer> offsets = new ArrayList<>();
        for (int offset = 0; offset < archive.length; offset += lengthAt(offset)) {
            offsets.add(offset);
        }
        List<String> sums = Parallel.map(offsets, at -> Long.toHexString(checksum.of(archive, at, lengthAt(at))));
        Map<Integer, String> index = new TreeMap<>();
        for (int i = 0; i < offsets.size(); i++) {
            index.put(offsets.get(i), sums.get(i));
        }
        return index;
    }
}
