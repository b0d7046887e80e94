package open;

/** A list that applies an operation, of a class it does not know, to each element. */
public class IntList {
    public interface Operation {
        int apply(int value);
    }

    private final int[] elements;

    public IntList(int[] elements) {
        this.elements = elements;
    }

    public int[] map(Operation operation) {
        int[] results = new int[elements.length];
        for (int i = 0; i < elements.length; i++) {
            results[i] = operation.apply(elements[i]);
        }
        return results;
    }
}
