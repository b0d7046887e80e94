package many;

final class Step {
    static double at(int i) {
        return Math.sin(i) + Math.cos(i);
    }
}
