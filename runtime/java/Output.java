/** What the program prints, buffered. */
final class Output {
  private static final byte[] waiting = new byte[1 << 13];
  private static int used;
  private static java.io.OutputStream stream;
  /** Whether someone may be watching, and is to see each line as it is printed. */
  static boolean flushesLines;

  static void open(java.io.OutputStream output) {
    stream = output;
    used = 0;
  }

  static void flush() {
    try {
      stream.write(waiting, 0, used);
      stream.flush();
    } catch (java.io.IOException error) {
      throw new Stop(Run.ERROR, "error: cannot write the program's output: " + error.getMessage());
    }
    used = 0;
  }

  static void print(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (used == waiting.length) flush();
      waiting[used++] = (byte) text.charAt(i);
    }
    if (flushesLines && text.endsWith("\n")) flush();
  }

  /** As C's %f, which rounds the exact value. Java's rounds the shortest decimal, and ties up. */
  static String format(double value) {
    if (Double.isNaN(value)) return "nan";
    String sign = Double.doubleToRawLongBits(value) < 0 ? "-" : "";
    if (Double.isInfinite(value)) return sign.concat("inf");
    java.math.BigDecimal exact = new java.math.BigDecimal(Math.abs(value));
    return sign.concat(exact.setScale(6, java.math.RoundingMode.HALF_EVEN).toPlainString());
  }
}
