package many;

final class Step {
    private static int calls;

    static double at(int i) {
        return calls++;
    }
}
