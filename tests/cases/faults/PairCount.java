// Two nested loops over an int would run for ages, on a size that the code before them rejects.
package paircount;

public class PairCount {
    static int pairs(int to) {
        int all = 0;
        for (int one = 0; one < to; one++) for (int two = 0; two < to; two++) all = all * 3 + two;
        return all;
    }

    static void require(int size) {
        if (size > 1000) throw new IllegalArgumentException("too large");
    }

    static int checked(int size) {
        int all = 0;
        for (int at = 0; at < 40; at++) all = all * 3 + size;
        require(size);
        return all;
    }

    static void hoisted(int[] out, int size) {
        for (int i = 0; i < out.length; i++) {
            require(size);
            out[i] = pairs(size);
        }
    }

    static void iterations(int[] out, int[] sizes) {
        for (int i = 0; i < out.length; i++) {
            int share = 60 / sizes[i];
            out[i] = share + pairs(sizes[i]);
        }
    }

    static int statements(int size) {
        int first = checked(size);
        int second = pairs(size);
        return first + second;
    }

    public static void main(String[] args) {
        Runnable[] calls = {
            () -> hoisted(new int[4], Integer.MAX_VALUE),
            () -> iterations(new int[4], new int[] {2, 0, Integer.MAX_VALUE, Integer.MAX_VALUE}),
            () -> statements(Integer.MAX_VALUE),
        };
        for (Runnable call : calls) {
            try {
                call.run();
            } catch (RuntimeException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
