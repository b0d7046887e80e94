/** The types that the random programs share. Plait sees these, but not the subclasses in {@code Inputs}. */
final class Library {
    private Library() {}
}

class Cell {
    int value;
    int size = 8;
    int[] data = new int[16];

    Cell(int value) {
        this.value = value;
    }

    static int say(String text) {
        System.out.print(text);
        return text.length();
    }

    int weight(int by) {
        return value * by;
    }

    void add(int amount) {
        value = value * 3 + amount;
    }

    @Override
    public String toString() {
        return "cell " + value;
    }
}

final class Tree {
    int value;
    Tree left;
    Tree right;
}

final class Link {
    int value;
    Link next;

    Link(int value, Link next) {
        this.value = value;
        this.next = next;
    }
}

interface Op {
    int apply(int argument);
}

final class Square implements Op {
    @Override
    public int apply(int argument) {
        return argument * argument;
    }
}

final class Divide implements Op {
    @Override
    public int apply(int argument) {
        return 60 / argument;
    }
}

final class Accumulate implements Op {
    private int state;

    @Override
    public int apply(int argument) {
        return state = state * 3 + argument;
    }
}

final class Peek implements Op {
    private final int[] data;

    Peek(int[] data) {
        this.data = data;
    }

    @Override
    public int apply(int argument) {
        return data[argument & 3];
    }
}

final class Wrap implements Op {
    private final Op inner;

    Wrap(Op inner) {
        this.inner = inner;
    }

    @Override
    public int apply(int argument) {
        return inner.apply(argument) + 1;
    }
}
