// Receivers that are lists, trees and rings of other receivers, with nulls among them.
// expect: fork overChain
// expect: fork overGroup
// expect: fork overRing
// expect: fork overTemplate
// expect: fork overEnum
// expect: fork overDefault
// expect: fork overAnonymous
package receivergraphs;

import java.util.Arrays;

public class ReceiverGraphs {
    interface Rule {
        int apply(int x);
    }

    interface Squares extends Rule {
        @Override
        default int apply(int x) {
            return x * x;
        }
    }

    static class Square implements Squares {
    }

    static class Count implements Rule {
        int calls;

        @Override
        public int apply(int x) {
            return calls++;
        }
    }

    static class Link implements Rule {
        Rule next;

        Link(Rule next) {
            this.next = next;
        }

        @Override
        public int apply(int x) {
            return next == null || x <= 0 ? x : 1 + next.apply(x - 1);
        }
    }

    static class Strict implements Rule {
        Rule next;

        @Override
        public int apply(int x) {
            return x < 30 ? x : next.apply(x);
        }
    }

    static class Group implements Rule {
        final Rule[] members;

        Group(Rule... members) {
            this.members = members;
        }

        @Override
        public int apply(int x) {
            int sum = 0;
            for (Rule member : members) {
                sum += member.apply(x);
            }
            return sum;
        }
    }

    abstract static class Template implements Rule {
        @Override
        public int apply(int x) {
            return step(step(x));
        }

        abstract int step(int x);
    }

    static class Twice extends Template {
        @Override
        int step(int x) {
            return 2 * x;
        }
    }

    static class Drifting extends Template {
        int drift;

        @Override
        int step(int x) {
            return x + drift++;
        }
    }

    enum Known implements Rule {
        NEGATE {
            @Override
            public int apply(int x) {
                return -x;
            }
        },
        TALLY {
            int tally;

            @Override
            public int apply(int x) {
                return tally += x;
            }
        }
    }

    static void overChain(Rule rule, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = rule.apply(i);
    }

    static void overGroup(Rule rule, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = rule.apply(i);
    }

    static void overRing(Rule rule, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = rule.apply(i);
    }

    static void overTemplate(Rule rule, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = rule.apply(i);
    }

    static void overEnum(Rule rule, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = rule.apply(i);
    }

    static void overDefault(Rule rule, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = rule.apply(i);
    }

    static void overAnonymous(Rule rule, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = rule.apply(i);
    }

    /** Each iteration replaces the receiver that a later one calls. */
    static void rewire(Rule rule, Rule[] slots, Rule with, int[] out) {
        for (int i = 0; i < slots.length; i++) {
            out[i] = rule.apply(i);
            slots[i] = with;
        }
    }

    static Rule plusOne(Rule inner) {
        return new Rule() {
            @Override
            public int apply(int x) {
                return inner.apply(x) + 1;
            }
        };
    }

    static void check(java.util.function.BiConsumer<Rule, int[]> loop, Rule... rules) {
        for (Rule rule : rules) {
            int[] out = new int[50];
            try {
                loop.accept(rule, out);
            } catch (NullPointerException e) {
                System.out.print("null ");
            }
            System.out.println(Arrays.hashCode(out));
        }
    }

    public static void main(String[] args) {
        Rule deep = new Count();
        for (int n = 0; n < 20; n++) {
            deep = new Link(deep);
        }
        Rule veryDeep = null;
        for (int n = 0; n < 100_000; n++) {
            veryDeep = new Link(veryDeep);
        }
        check(ReceiverGraphs::overChain, new Link(new Link(null)), deep, veryDeep, new Strict());
        check(ReceiverGraphs::overGroup, new Group(new Square(), new Group(new Twice())), new Group(new Square(), new Count()),
                new Group(new Square(), null));
        Link ring = new Link(null);
        ring.next = new Link(ring);
        Link counted = new Link(null);
        counted.next = new Group(counted, new Count());
        check(ReceiverGraphs::overRing, ring, counted);
        check(ReceiverGraphs::overTemplate, new Twice(), new Drifting());
        check(ReceiverGraphs::overEnum, Known.NEGATE, Known.TALLY);
        check(ReceiverGraphs::overDefault, new Square());
        check(ReceiverGraphs::overAnonymous, plusOne(new Square()), plusOne(new Count()));
        Rule[] slots = new Rule[50];
        Arrays.fill(slots, new Square());
        check((rule, out) -> rewire(rule, slots, new Twice(), out), new Group(slots));
    }
}
