// A switch falls through, and forked statements declare a raw type. Neither warning may come again for a copy.
// expect: fork mix
package copiedfallthrough;

import java.util.ArrayList;
import java.util.List;

public class CopiedFallThrough {
    static void mix(int[] words, int rounds) {
        for (int i = 0; i < words.length; i++) {
            int word = i;
            switch (rounds) {
                case 2:
                    word = word * 31 + 7;
                case 1:
                    word ^= word >>> 3;
            }
            words[i] = word;
        }
    }

    static List<String> labels(int n) {
        int hash = 0;
        for (int i = 0; i < n; i++) {
            hash = hash * 31 + i;
        }
        return new ArrayList<>(hash & 7);
    }

    static int both(int n) {
        List first = labels(n);
        List second = labels(n + 1);
        return first.size() + second.size();
    }

    public static void main(String[] args) {
        int[] words = new int[40];
        mix(words, 2);
        System.out.println(words[39] + " " + both(9));
    }
}
