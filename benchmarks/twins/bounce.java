// The twin of bounce.mvs. A ball is an object that moves itself.
import java.io.IOException;
import java.io.OutputStream;

final class Program {
  private static final class Ball {
    long x, y, dx, dy;

    boolean bounce() {
      boolean bounced = false;
      x += dx;
      y += dy;
      if (x > 500) {
        x = 500;
        dx = -Math.abs(dx);
        bounced = true;
      } else if (x < 0) {
        x = 0;
        dx = Math.abs(dx);
        bounced = true;
      }
      if (y > 500) {
        y = 500;
        dy = -Math.abs(dy);
        bounced = true;
      } else if (y < 0) {
        y = 0;
        dy = Math.abs(dy);
        bounced = true;
      }
      return bounced;
    }
  }

  private static long next(long seed) { return (seed * 1309 + 13849) & 65535; }

  private static Ball[] scatter(int n) {
    Ball[] balls = new Ball[n];
    long seed = 74755;
    for (int i = 0; i < n; i++) {
      Ball ball = balls[i] = new Ball();
      ball.x = (seed = next(seed)) % 500;
      ball.y = (seed = next(seed)) % 500;
      ball.dx = (seed = next(seed)) % 300 - 150;
      ball.dy = (seed = next(seed)) % 300 - 150;
    }
    return balls;
  }

  private static int step(Ball[] balls) {
    int bounces = 0;
    for (Ball ball : balls) if (ball.bounce()) bounces++;
    return bounces;
  }

  static int run(long[] arguments, OutputStream output, OutputStream errors) throws IOException {
    Ball[] balls = scatter(arguments.length > 0 ? (int) arguments[0] : 1000);
    long bounces = 0;
    for (long steps = arguments.length > 1 ? arguments[1] : 10000; steps > 0; steps--)
      bounces += step(balls);
    output.write((bounces + "\n").getBytes());
    return 0;
  }
}
