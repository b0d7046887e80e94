/** A class that the annotated programs share. {@code Inputs} has a subclass that keeps to its bounds. */
/*@Region("public Count")*/
/*@Region("public Peak")*/
class Meter {
    /*@In("Count")*/ int count = 1;
    /*@In("Peak")*/ int peak;

    /*@Effects("writes Count; total")*/
    void add(int amount) {
        count = count * 3 + amount;
    }

    /*@Effects("writes Peak")*/
    void raise(int by) {
        peak = peak * 5 + by;
    }

    /*@Effects("reads Count")*/
    int scaled(int by) {
        return count * by;
    }

    /*@Effects("none; total")*/
    int curve(int of) {
        return of * of + 1;
    }
}
