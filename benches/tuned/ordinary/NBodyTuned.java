package ordinary;

import support.Parallel;

/** The forces on each body in parallel. */
public class NBodyTuned extends NBody {
    private static void accelerate(Body body, Body[] bodies) {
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

    @Override
    public Object get() {
        Body[] bodies = scatter();
        for (int step = 0; step < STEPS; step++) {
            Parallel.each(0, bodies.length, i -> accelerate(bodies[i], bodies));
            move(bodies);
        }
        return positions(bodies);
    }
}
