// An object of another subclass is deserialised, so that no constructor of its own runs.
// expect: fork areas
package storedstranger;

import java.io.*;
import java.util.*;

public class StoredStranger {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static class Plot implements Serializable {
        private static final long serialVersionUID = 1;
        double side = 2;

        Plot grown() {
            return this;
        }

        double area() {
            return work(side);
        }
    }

    static class Metered extends Plot {
        private static final long serialVersionUID = 1;
        static int asked;

        @Override
        double area() {
            return ++asked;
        }
    }

    static double[] areas(Plot[] plots) {
        double[] areas = new double[plots.length];
        for (int i = 0; i < plots.length; i++) {
            areas[i] = plots[i].grown().area();
        }
        return areas;
    }

    public static void main(String[] args) throws Exception {
        Plot[] plots = new Plot[60];
        Arrays.setAll(plots, i -> new Plot());
        System.out.println(Arrays.toString(areas(plots)));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(plots[0]);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
            @Override
            protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
                super.readClassDescriptor();
                return ObjectStreamClass.lookup(Metered.class);
            }
        }) {
            Arrays.fill(plots, 20, 50, (Plot) in.readObject());
        } catch (IOException e) {
            System.out.println(e);
        }
        System.out.println(Arrays.toString(areas(plots)));
    }
}
