// The twin of nbody.mvs. A body is one object, with no vectors inside it.
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

final class Program {
  private static final int BODIES = 5;

  private static final class Body {
    double x, y, z, vx, vy, vz;
    final double mass;

    /** From a velocity per day and a mass in Suns. */
    Body(double x, double y, double z, double vx, double vy, double vz, double mass) {
      this.x = x;
      this.y = y;
      this.z = z;
      this.vx = vx * 365.24;
      this.vy = vy * 365.24;
      this.vz = vz * 365.24;
      this.mass = mass * (4 * Math.PI * Math.PI);
    }
  }

  private static Body[] solarSystem() {
    Body[] bodies = {
      new Body(0, 0, 0, 0, 0, 0, 1),
      new Body(4.84143144246472082945e+00, -1.16032004402742839362e+00, -1.03622044471123109494e-01,
          1.66007664274403694959e-03, 7.69901118419740425025e-03, -6.90460016972063023554e-05,
          9.54791938424326609124e-04),
      new Body(8.34336671824457987790e+00, 4.12479856412430479374e+00, -4.03523417114321381099e-01,
          -2.76742510726862411081e-03, 4.99852801234917238946e-03, 2.30417297573763929463e-05,
          2.85885980666130812119e-04),
      new Body(1.28943695621391310164e+01, -1.51111514016986312525e+01, -2.23307578892655734254e-01,
          2.96460137564761618037e-03, 2.37847173959480950187e-03, -2.96589568540237556131e-05,
          4.36624404335156298062e-05),
      new Body(1.53796971148509165498e+01, -2.59193146099879641146e+01, 1.79258772950371181757e-01,
          2.68067772490389322511e-03, 1.62824170038242295431e-03, -9.51592254519715870971e-05,
          5.15138902046611451304e-05),
    };
    double px = 0, py = 0, pz = 0;
    for (Body body : bodies) {
      px += body.vx * body.mass;
      py += body.vy * body.mass;
      pz += body.vz * body.mass;
    }
    Body sun = bodies[0];
    sun.vx = px * (-1 / sun.mass);
    sun.vy = py * (-1 / sun.mass);
    sun.vz = pz * (-1 / sun.mass);
    return bodies;
  }

  /** The outer body stays in locals, as HotSpot cannot tell that the inner one is another. */
  private static void advance(Body[] bodies, double dt) {
    for (int i = 0; i < BODIES - 1; i++) {
      Body a = bodies[i];
      double x = a.x, y = a.y, z = a.z, vx = a.vx, vy = a.vy, vz = a.vz, mass = a.mass;
      for (int j = i + 1; j < BODIES; j++) {
        Body b = bodies[j];
        double dx = x - b.x, dy = y - b.y, dz = z - b.z;
        double squared = dx * dx + dy * dy + dz * dz, pull = dt / (squared * Math.sqrt(squared));
        double onA = b.mass * pull, onB = mass * pull;
        vx -= dx * onA;
        vy -= dy * onA;
        vz -= dz * onA;
        b.vx += dx * onB;
        b.vy += dy * onB;
        b.vz += dz * onB;
      }
      a.vx = vx;
      a.vy = vy;
      a.vz = vz;
    }
    for (int i = 0; i < BODIES; i++) {
      Body body = bodies[i];
      body.x += body.vx * dt;
      body.y += body.vy * dt;
      body.z += body.vz * dt;
    }
  }

  private static double energy(Body[] bodies) {
    double total = 0;
    for (int i = 0; i < BODIES; i++) {
      Body a = bodies[i];
      total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
      for (int j = i + 1; j < BODIES; j++) {
        Body b = bodies[j];
        double dx = a.x - b.x, dy = a.y - b.y, dz = a.z - b.z;
        total -= a.mass * b.mass / Math.sqrt(dx * dx + dy * dy + dz * dz);
      }
    }
    return total;
  }

  static int run(long[] arguments, OutputStream output, OutputStream errors) throws IOException {
    Body[] bodies = solarSystem();
    for (long steps = arguments.length > 0 ? arguments[0] : 500000; steps > 0; steps--)
      advance(bodies, 0.01);
    output.write(String.format(Locale.ROOT, "%f\n", energy(bodies)).getBytes());
    return 0;
  }
}
