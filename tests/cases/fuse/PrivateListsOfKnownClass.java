// A private list that only ever holds an ArrayList needs no class guard; one that may be replaced must not be assumed to.
// expect: fuse-loops totals
package privatelistsofknownclass;

import java.util.ArrayList;
import java.util.List;

public class PrivateListsOfKnownClass {
    public static long totals(Ledger ledger, int n) {
        long sizes = 0, squares = 0;
        for (int i = 0; i < n; i++) sizes += ledger.entries();
        for (int i = 0; i < n; i++) squares += (long) i * ledger.entries();
        return sizes * 1000 + squares;
    }

    public static long replaced(Ledger ledger, int n) {
        long first = 0, second = 0;
        for (int i = 0; i < n; i++) first = first * 3 + ledger.notes();
        for (int i = 0; i < n; i++) second = second * 5 + ledger.notes();
        return first * 1000 + second;
    }

    public static void main(String[] args) {
        Ledger ledger = new Ledger();
        ledger.add("a");
        ledger.add("b");
        System.out.println(totals(ledger, 5) + " " + replaced(ledger, 4));
        ledger.countLooks();
        System.out.println(replaced(ledger, 4));
    }
}

final class Ledger {
    private final List<String> entries = new ArrayList<>();
    private List<String> notes = new ArrayList<>();

    void add(String entry) { entries.add(entry); }
    int entries() { return entries.size(); }
    int notes() { return notes.size(); }

    void countLooks() {
        notes = new ArrayList<String>() {
            int looks;

            @Override public int size() { return ++looks; }
        };
    }
}
