// Borrowing, hand-over and moves.
package uniqueness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

final class Link {
    int value;
    /*@Unshared*/ Link next;

    Link() { }
    Link(/*@Unique*/ Link next) { this.next = next; }
}

/*@Region("Data")*/
class Uniqueness implements Cloneable {
    static Object kept;
    /*@In("Data")*/ /*@Unshared*/ private int[] front = new int[4];
    /*@In("Data")*/ /*@Unshared*/ private int[] back;
    /*@In("Data")*/ /*@Unshared*/ private Link head;
    /*@In("Data")*/ /*@Unshared*/ private final List<String> names = new ArrayList<>();
    /*@Unshared*/ private static int[] scratch = new int[1];
    /*@Unshared*/ private int count; // error: misplaced-annotation

    interface Reader { /*@Effects("reads data.Element")*/ int read(int[] data); }
    interface Source { /*@Unique*/ int[] make(); }
    interface Sink { void take(int[] data); }

    private static int sum(int[] data) { int sum = 0; for (int each : data) sum += each; return sum; }
    private static int[] same(int[] data) { return data; }
    private static void keep(int[] data) { kept = data; }
    private static void consume(/*@Unique*/ int[] data, int[] other) { }

    /*@Effects("writes Data")*/ int borrow(Reader reader) { Arrays.fill(front, 0); return sum(same(front)) + reader.read(back); }
    /*@Effects("writes Data")*/ void name(String name) { names.add(name); for (String each : names) { } }
    /*@Effects("writes Data")*/ void swap() { int[] old = front; front = back; back = old; front[0] = back[0]; }
    /*@Effects("writes Data, other.Data")*/ void steal(Uniqueness other) { front = other.front; other.front = null; }
    /*@Effects("writes Data")*/ /*@Unique*/ int[] take() { int[] old = front; front = null; return old; }
    /*@Effects("writes Data")*/ void push() { Link link = new Link(); link.next = head; head = link; link.value = 1; }
    /*@Effects("writes Data")*/ void wrap() { head = new Link(head); }
    /*@Effects("writes Data")*/ void pop() { head = head.next; }
    /*@Effects("writes Data")*/ /*@Unique*/ Link detach() { Link old = head; head = old.next; old.next = null; return old; }
    /*@Effects("writes Data")*/ void bump() { for (Link link = head; link != null; link = link.next) link.value++; }
    /*@Effects("writes All")*/ void refill(Source source) { front = source.make(); }
    /*@Effects("writes Data")*/ void masked() { int[] taken = take(); taken[0] = 1; }
    void either(boolean flag) { int[] made = new int[1]; if (flag) front = made; else back = made; }
    void again() { int[] made = new int[1]; consume(made, null); made = new int[2]; consume(made, null); }
    void eachTime() { for (int i = 0; i < 3; i++) { int[] made = new int[i]; consume(made, null); } }
    int[] reused(int[] other) { int[] data = front; data[0]++; data = other; return data; }

    void reverse() {
        Link done = null;
        Link rest = head;
        head = null;
        while (rest != null) {
            Link next = rest.next;
            rest.next = done;
            done = rest;
            rest = next;
        }
        head = done;
    }

    void copies() { back = front; } // error: shared-value
    void readsAgain() { back = front; front[0]++; front = null; } // error: shared-value
    void callsBetween() { back = front; bump(); front = null; } // error: shared-value
    void sometimes(boolean flag) { back = front; if (flag) front = null; } // error: shared-value
    void chained() { front = back = new int[1]; } // error: shared-value
    void twice() { int[] made = new int[1]; front = made; back = made; } // error: unshared-leak
    void inALoop() { int[] made = new int[1]; while (true) consume(made, null); } // error: shared-value
    void bothOperands() { int[] made = new int[1]; consume(made, made); } // error: shared-value
    void byAlias() { int[] made = new int[1], alias = made; consume(made, null); alias[0] = 1; } // error: use-after-hand-over
    void ownField() { consume(front, null); } // error: shared-value
    void cycle() { Link link = new Link(); link.next = link; } // error: shared-value
    void longCycle() { Link link = new Link(new Link()); Link tail = link.next; tail.next = link; } // error: shared-value
    void keptLater() { int[] made = new int[1]; front = made; kept = made; } // error: unshared-leak
    void throughHelper() { keep(front); } // error: unshared-leak
    int[] throughResult() { return same(front); } // error: unshared-leak
    void toUnknown(Sink sink) { sink.take(front); } // error: unshared-leak
    Object inAnArray() { return new int[][] {front}; } // error: unshared-leak
    Object view() { return names.iterator(); } // error: unshared-leak
    Link inner() { return head.next; } // error: unshared-leak
    static int[] scratch() { return scratch; } // error: unshared-leak
    Source lambda(int[] data) { return () -> data; } // error: shared-value
    Source method() { return Uniqueness::scratch; } // error: shared-value
    Sink widened() { return new Sink() { public void take(/*@Unique*/ int[] data) { } }; } // error: unique-override

    @Override protected Object clone() throws CloneNotSupportedException {
        return super.clone(); // error: unshared-leak
    }
}

class Registered {
    static Registered last;
    /*@Unshared*/ Registered part = new Registered(); // error: shared-value
    /*@Unshared*/ Chatty chatty = new Chatty();

    Registered() { last = this; }

    void talk() { chatty.introduce(); } // error: unshared-leak

    static class Chatty {
        static Chatty speaker;

        void introduce() { speaker = this; }
    }
}
