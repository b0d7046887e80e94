package ordinary;

import java.util.Random;
import java.util.function.Supplier;

/** Bodies that attract each other, as an array of objects. */
public class NBody implements Supplier<Object> {
    static final double TICK = 1e-3;
    static final int STEPS = 5;

    static final class Body {
        double x;
        double y;
        double vx;
        double vy;
        double mass;
    }

    static Body[] scatter() {
        Random random = new Random(18);
        Body[] bodies = new Body[700];
        for (int i = 0; i < bodies.length; i++) {
            bodies[i] = new Body();
            bodies[i].x = random.nextDouble();
            bodies[i].y = random.nextDouble();
            bodies[i].mass = random.nextDouble();
        }
        return bodies;
    }

    static void accelerate(Body[] bodies) {
        for (Body body : bodies) {
            double ax = 0;
            double ay = 0;
            for (Body other : bodies) {
                double dx = other.x - body.x;
                double dy = other.y - body.y;
                double squared = dx * dx + dy * dy + 1e-4;
                double pull = other.mass / (squared * Math.sqrt(squared));
                ax += dx * pull;
                ay += dy * pull;
            }
            body.vx += ax * TICK;
            body.vy += ay * TICK;
        }
    }

    static void move(Body[] bodies) {
        for (Body body : bodies) {
            body.x += body.vx * TICK;
            body.y += body.vy * TICK;
        }
    }

    static double[] positions(Body[] bodies) {
        double[] positions = new double[2 * bodies.length];
        for (int i = 0; i < bodies.length; i++) {
            positions[2 * i] = bodies[i].x;
            positions[2 * i + 1] = bodies[i].y;
        }
        return positions;
    }

    @Override
    public Object get() {
        Body[] bodies = scatter();
        for (int step = 0; step < STEPS; step++) {
            accelerate(bodies);
            move(bodies);
        }
        return positions(bodies);
    }
}
