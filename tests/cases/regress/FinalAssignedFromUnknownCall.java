// A read of a final field stays below its assignment, whatever else that statement does.
package finalassignedfromunknowncall;

public class FinalAssignedFromUnknownCall {
    final int size;
    int total;

    FinalAssignedFromUnknownCall(java.util.function.IntSupplier source) {
        int sum = 0;
        int squares = 0;
        for (int i = 0; i < 100; i++) sum += i;
        size = Integer.parseInt(System.getProperty("no.such.size", "3")) + source.getAsInt() + sum;
        int twice = 2 * size;
        for (int i = 0; i < 100; i++) squares += i * i;
        total = twice + squares;
    }

    public static void main(String[] args) {
        System.out.println(new FinalAssignedFromUnknownCall(() -> 4).total);
    }
}
