package shop;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import lombok.AccessLevel;
import lombok.Builder;
import lombok.Data;
import lombok.Getter;
import lombok.NonNull;
import lombok.RequiredArgsConstructor;
import lombok.SneakyThrows;
import lombok.Synchronized;
import lombok.ToString;
import lombok.Value;
import lombok.With;
import lombok.experimental.Accessors;
import lombok.experimental.FieldDefaults;
import lombok.experimental.UtilityClass;
import lombok.extern.java.Log;
import lombok.val;

/** Code that Lombok must not keep from being rewritten. */
@Log
final class Gains {
    @Getter private int firings;

    @Data
    static final class Particle {
        private double x;
        private double speed;
    }

    @Value
    @With
    @Builder
    static class Complex {
        double re;
        @Builder.Default double im = 0.5;
    }

    @Getter
    @Accessors(fluent = true)
    @RequiredArgsConstructor(staticName = "of")
    @FieldDefaults(makeFinal = true, level = AccessLevel.PRIVATE)
    static final class Scale {
        double factor;
    }

    @ToString
    enum Curve implements DoubleUnaryOperator {
        FLAT {
            @Override
            public double applyAsDouble(double x) {
                return 1;
            }
        }
    }

    interface Weighed {
        double getWeight();
    }

    @Value
    static class Parcel implements Weighed {
        double weight;
    }

    @UtilityClass
    static class Maths {
        double bell(double x) {
            return Math.exp(-x * x);
        }

        // expect: fork fibonacci
        long fibonacci(int n) {
            return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
        }
    }

    // expect: fork cool
    static void cool(double[] heat, double rate) {
        for (int i = 0; i < heat.length; i++) {
            heat[i] = Math.exp(-rate * i) * Math.cos(heat[i]);
        }
    }

    // expect: fork move
    static void move(Particle[] all) {
        for (val each : all) {
            each.setX(each.getX() + Math.sin(each.getSpeed()));
        }
    }

    // expect: fork turn
    static void turn(Complex[] out, Scale scale) {
        for (int i = 0; i < out.length; i++) {
            out[i] = new Complex(Maths.bell(i), 0).withIm(scale.factor() * i);
        }
    }

    // expect: fork inferred
    static double[] inferred(@NonNull List<Complex> all) {
        val out = new double[all.size()];
        val scale = Scale.of(3);
        for (int i = 0; i < out.length; i++) {
            val each = all.get(i);
            val size = Math.hypot(each.getRe(), each.getIm());
            out[i] = size * scale.factor();
        }
        return out;
    }

    // expect: fuse-loops spread
    static double spread(double[] xs) {
        val count = xs.length;
        double sum = 0;
        double squares = 0;
        for (val x : xs) {
            sum += x;
        }
        for (val x : xs) {
            squares += x * x;
        }
        return squares - sum * sum / count;
    }

    // expect: fork weigh
    static void weigh(Weighed what, DoubleUnaryOperator curve, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = what.getWeight() * curve.applyAsDouble(i);
        }
    }

    // expect: fork underLock
    @Synchronized
    static void underLock(double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.cbrt(i);
        }
    }

    static double checked(int i) throws IOException {
        if (i == 70) {
            throw new IOException("at 70");
        }
        return Math.sqrt(i);
    }

    // expect: fork sneaky
    @SneakyThrows
    static void sneaky(double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = checked(i);
        }
    }

    static void run() {
        journal.finest("start");
        double[] values = new double[100];
        cool(values, 0.1);
        Main.show(values);
        Particle[] particles = new Particle[100];
        for (int i = 0; i < particles.length; i++) {
            particles[i] = new Particle();
            particles[i].setSpeed(i);
        }
        move(particles);
        Arrays.fill(particles, particles[7]);
        move(particles);
        Main.show(particles[7]);
        Complex[] turned = new Complex[100];
        turn(turned, Scale.of(2));
        Main.show(Arrays.hashCode(turned) + " " + Complex.builder().re(1).build());
        Main.show(inferred(new ArrayList<>(Arrays.asList(turned))));
        Main.attempt(() -> inferred(null));
        Main.show(spread(values) + " " + Maths.fibonacci(15) + " " + new Gains().getFirings());
        weigh(new Parcel(2), x -> x * x, values);
        Main.show(values);
        weigh(new Parcel(3), Curve.FLAT, values);
        Main.show(values);
        underLock(values);
        Main.show(values);
        sneaky(new double[60]);
        Main.attempt(() -> sneaky(values));
        Main.show(values);
    }
}
