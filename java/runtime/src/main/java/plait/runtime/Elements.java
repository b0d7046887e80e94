package plait.runtime;

import java.lang.reflect.Array;
import java.util.ArrayList;

/** The elements of an array of any type, or of an {@code ArrayList}. */
final class Elements {
    private Elements() {}

    /** The number of elements, or zero for anything else. */
    static int length(Object elements) {
        if (elements == null) {
            return 0;
        }
        if (elements.getClass() == ArrayList.class) {
            return ((ArrayList<?>) elements).size();
        }
        return elements.getClass().isArray() ? Array.getLength(elements) : 0;
    }

    static boolean holdsReferences(Object elements) {
        return elements instanceof Object[] || elements instanceof ArrayList;
    }

    /** A new array of the same type and length. */
    static Object blank(Object array) {
        return Array.newInstance(array.getClass().getComponentType(), Array.getLength(array));
    }

    /** The bits of a primitive element. */
    static long bits(Object array, int index) {
        if (array instanceof double[]) {
            return Double.doubleToRawLongBits(((double[]) array)[index]);
        } else if (array instanceof int[]) {
            return ((int[]) array)[index];
        } else if (array instanceof float[]) {
            return Float.floatToRawIntBits(((float[]) array)[index]);
        } else if (array instanceof long[]) {
            return ((long[]) array)[index];
        } else if (array instanceof byte[]) {
            return ((byte[]) array)[index];
        } else if (array instanceof short[]) {
            return ((short[]) array)[index];
        } else if (array instanceof char[]) {
            return ((char[]) array)[index];
        }
        return ((boolean[]) array)[index] ? 1 : 0;
    }

    static void setBits(Object array, int index, long bits) {
        if (array instanceof double[]) {
            ((double[]) array)[index] = Double.longBitsToDouble(bits);
        } else if (array instanceof int[]) {
            ((int[]) array)[index] = (int) bits;
        } else if (array instanceof float[]) {
            ((float[]) array)[index] = Float.intBitsToFloat((int) bits);
        } else if (array instanceof long[]) {
            ((long[]) array)[index] = bits;
        } else if (array instanceof byte[]) {
            ((byte[]) array)[index] = (byte) bits;
        } else if (array instanceof short[]) {
            ((short[]) array)[index] = (short) bits;
        } else if (array instanceof char[]) {
            ((char[]) array)[index] = (char) bits;
        } else {
            ((boolean[]) array)[index] = bits != 0;
        }
    }

    @SuppressWarnings("unchecked") // The value came from this list, or from a store into it.
    static void set(Object elements, int index, Object value) {
        if (elements instanceof Object[]) {
            ((Object[]) elements)[index] = value;
        } else {
            ((ArrayList<Object>) elements).set(index, value);
        }
    }

    static boolean isSame(Object a, int at, Object b, int there) {
        return holdsReferences(a) ? Guards.element(a, at) == Guards.element(b, there) : bits(a, at) == bits(b, there);
    }

    static void copy(Object from, int at, Object to, int there) {
        if (holdsReferences(to)) {
            set(to, there, Guards.element(from, at));
        } else {
            setBits(to, there, bits(from, at));
        }
    }
}
