// One object's receiver field changes between calls from pure to stateful and back.
// expect: fork fillSlots
package reassignedreceiver;

import java.util.Arrays;

public class ReassignedReceiver {
    abstract static class Source {
        abstract long valueFor(int slot);
    }

    static class Cubes extends Source {
        @Override
        long valueFor(int slot) {
            return (long) slot * slot * slot;
        }

        /*@Keep("generated")*/
        private static final String PLAIT_EFFECTS_a314a52f = "plait-effects 1"
                + "; method reassignedreceiver.ReassignedReceiver$Source.valueFor(int): none";
    }

    static class Tickets extends Source {
        long next = 500;

        @Override
        long valueFor(int slot) {
            return next++;
        }
    }

    Source source = new Cubes();
    private final long[] slots = new long[200];

    void fillSlots() {
        /*@Keep("generated")*/
        fork: {
            if (slots != null
                    && plait.runtime.Loop.pays(455246326, slots.length)
                    && slots.length > 0
                    && source != null
                    && (plait.runtime.Open.allows("plait-question 1; code pure safe-or-finite: calls 0 reassignedreceiver.ReassignedReceiver$Source.valueFor(int), links 1 long[]", source, slots) || plait.runtime.Open.refused(455246326, slots.length))) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(slots.length);
                loop.measure(455246326);
                if (!plait.runtime.Open.allows("plait-question 1; code pure safe: calls 0 reassignedreceiver.ReassignedReceiver$Source.valueFor(int)", source)) {
                    loop.saveEach(slots, 0, 1, 1);
                }
                loop.mayInitialise();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        slots[i] += source.valueFor(i);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < slots.length; i++) {
                slots[i] += source.valueFor(i);
            }
        }
    }

    public static void main(String[] args) {
        ReassignedReceiver rack = new ReassignedReceiver();
        Tickets tickets = new Tickets();
        for (Source source : new Source[] {rack.source, tickets, new Cubes(), tickets}) {
            rack.source = source;
            rack.fillSlots();
            System.out.println(tickets.next + " " + Arrays.toString(rack.slots));
        }
    }
}
