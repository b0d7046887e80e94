// Formatting, tokens, checksums, buffers, dates, colours and generators of an iteration's own.
// expect: fork labels
// expect: fork digests
// expect: fork dates
// expect: fork colours
// expect: fork draws
package textandvalues;

import java.awt.Color;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.*;
import java.util.zip.CRC32;

public class TextAndValues {
    static void labels(String[] lines, long[] out) {
        for (int i = 0; i < lines.length; i++) {
            StringTokenizer tokens = new StringTokenizer(lines[i].toUpperCase());
            String label = String.format("%s-%04d-%.2f", tokens.nextToken(), i, i / 7.0);
            out[i] = String.join("/", label, tokens.nextToken().toLowerCase(Locale.ROOT)).hashCode();
        }
    }

    static void digests(String[] lines, long[] out) throws NoSuchAlgorithmException {
        for (int i = 0; i < lines.length; i++) {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(ByteBuffer.allocate(4).putInt(i).array());
            byte[] hash = digest.digest(lines[i].getBytes(StandardCharsets.UTF_8));
            CRC32 check = new CRC32();
            check.update(hash);
            out[i] = ByteBuffer.wrap(hash).getLong() ^ check.getValue();
        }
    }

    static void dates(LocalDate start, long[] out) {
        for (int i = 0; i < out.length; i++) {
            LocalDate due = start.plusMonths(i).plus(3, ChronoUnit.DAYS);
            out[i] = due.isAfter(start) ? ChronoUnit.DAYS.between(start, due) * due.getDayOfWeek().getValue() : 0;
        }
    }

    static void colours(long[] out) {
        for (int i = 0; i < out.length; i++) {
            Color colour = new Color(Color.HSBtoRGB(i / 64f, 1, 1)).darker();
            out[i] = BigInteger.ONE.shiftLeft(colour.getRed()).mod(BigInteger.valueOf(1_000_003)).longValue();
        }
    }

    static double noise(Random random) {
        return random.nextGaussian() + random.nextGaussian();
    }

    static void draws(long[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Double.doubleToLongBits(noise(new Random(i)));
        }
    }

    public static void main(String[] args) throws NoSuchAlgorithmException {
        String[] lines = new String[64];
        Arrays.setAll(lines, i -> "item" + i + " Lot" + i * i);
        long[] out = new long[lines.length];
        labels(lines, out);
        System.out.println(Arrays.toString(out));
        digests(lines, out);
        System.out.println(Arrays.toString(out));
        dates(LocalDate.of(2020, 1, 31), out);
        System.out.println(Arrays.toString(out));
        colours(out);
        System.out.println(Arrays.toString(out));
        draws(out);
        System.out.println(Arrays.toString(out));
    }
}
