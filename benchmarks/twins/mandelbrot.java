// The twin of mandelbrot.mvs. It shares that program's unusual recurrence.
import java.io.IOException;
import java.io.OutputStream;

final class Program {
  private static int escapes(double cr, double ci) {
    double zi = 0, zr2 = 0, zi2 = 0;
    for (int round = 0; round < 50; round++) {
      double zr = zr2 - zi2 + cr;
      zi = 2 * zr * zi + ci;
      zr2 = zr * zr;
      zi2 = zi * zi;
      if (zr2 + zi2 > 4) return 1;
    }
    return 0;
  }

  /** It counts columns in a double too, which is faster than converting each. */
  private static int row(int y, int size) {
    double ci = 2.0 * y / size - 1, column = 0, side = size;
    int sum = 0, packed = 0, bits = 0;
    for (int x = 0; x < size; x++, column++) {
      packed = (packed << 1) + escapes(2 * column / side - 1.5, ci);
      if (++bits == 8 || x == size - 1) {
        sum ^= packed << (8 - bits);
        packed = bits = 0;
      }
    }
    return sum;
  }

  static int run(long[] arguments, OutputStream output, OutputStream errors) throws IOException {
    int size = arguments.length > 0 ? (int) arguments[0] : 750, sum = 0;
    for (int y = 0; y < size; y++) sum ^= row(y, size);
    output.write((sum + "\n").getBytes());
    return 0;
  }
}
