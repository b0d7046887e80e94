package plain;

import static lombok.AccessLevel.*;

import java.util.List;
import lombok.*;
import lombok.experimental.*;
import lombok.extern.java.Log;

@Getter
@Setter
class Names {
    static int shared;
    int $hidden;
    final int fixed = 1;
    boolean open, isShut, island;
    Boolean boxed;
    int[] counts[], uRL;
    @Getter(NONE) @Setter(value = AccessLevel.PROTECTED) long secret;
    @Getter(PACKAGE) @Setter(/* only here */ PRIVATE) static String label;
    int written, tolerated, spread;
    boolean done;

    int GETWRITTEN() { return 0; }
    void setWritten(String text) {}
    @Tolerate void setTolerated(String text) {}
    void getSpread(int... all) {}
    boolean getDone() { return done; }
}

@Data
@Accessors(fluent = true)
class Fluent<T extends Comparable<T>> {
    T best;
    boolean isOn;
    final List<T> all;
    @NonNull String name;
    @NonNull String given = "";
}

@Getter
@Setter
@With
@AllArgsConstructor
@Accessors(prefix = {"m", "f_"}, chain = true, makeFinal = true)
class Prefixed {
    int mSize, f_count;
    boolean mIsOld;
    @Getter(NONE) @Setter(NONE) @With(NONE) int moon;
}

@Value
class Point {
    static int made;
    int x;
    @NonFinal int y;
    @PackagePrivate int z;
    public int w;
    int origin = 0;
}

@Value(staticConstructor = "of")
@NonFinal
class Pair<A, B extends Number> {
    A first;
    B second;
}

@Data
class Written {
    final int x;

    Written() { x = 1; }

    @Override public String toString() { return ""; }
    @Override public int hashCode() { return 0; }
}

@Data
@EqualsAndHashCode(callSuper = true)
final class Heir extends Written {
    int y;
}

@NoArgsConstructor(force = true, access = PRIVATE)
@RequiredArgsConstructor(staticName = "make", access = PROTECTED)
@AllArgsConstructor
@ToString
class Made {
    final double weight;
    final int preset = 2;
    int free = 3;
}

@Data
@Builder(toBuilder = true)
class Built<T> {
    T item;
    @Singular List<String> tags;
    @Builder.Default final int size = 4;
    @Builder.Default int[] table = {1, 2};
    final int constant = 5;

    static BuiltBuilder<String> ofText() { return Built.<String>builder().item(""); }
}

@Builder(builderMethodName = "start", builderClassName = "Maker", access = PACKAGE)
@Value
class BuiltValue {
    int x;
    @Builder.Default int y = 1;
    int z = 2;
}

@Builder
@RequiredArgsConstructor
@AllArgsConstructor
class Defaulted {
    @Builder.Default final int size = 1;
    @Builder.Default @NonNull String name = "";
    int other;
}

class Factory {
    @Builder
    Factory(int x) {}

    @Builder(builderMethodName = "text")
    static String join(String a, String b) { return a + b; }

    @Builder(builderMethodName = "action")
    void act(int times) {}
}

@SuperBuilder
abstract class Base {
    int x;
}

@Data
@EqualsAndHashCode(callSuper = false)
@SuperBuilder
class Derived extends Base {
    final int y;
}

@UtilityClass
class Tools {
    int calls;
    final int LIMIT = 3;

    int twice(int x) { return 2 * x; }

    class Inner {}
}

@FieldDefaults(makeFinal = true, level = PROTECTED)
@RequiredArgsConstructor
class Defaults {
    static int shared;
    int x;
    private int y;
    @NonFinal int z;
}

@Getter
@RequiredArgsConstructor
enum Size {
    SMALL(1), LARGE(2);

    private final int weight;
}

@ToString
enum Bare { ONE, TWO }

@With
@Builder
record Range(int from, @NonNull String name) {}

@Log
@FieldNameConstants
@AllArgsConstructor
class Lazy {
    int x;
    @Getter(lazy = true) private final double[] cache = new double[] {1};
}
