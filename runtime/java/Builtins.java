/** The checks and built-ins that are more than a Java operator. */
final class Builtins {
  static long[] arguments;

  /** No compiler may assume what a volatile holds, or drop a read of it. */
  private static volatile long zero;
  private static long lastNumber;
  private static Object lastObject;

  /** HotSpot makes one unsigned comparison of Objects.checkIndex. */
  static void checkIndex(long index, int count, int site) {
    try {
      java.util.Objects.checkIndex(index, (long) (count & Integer.MAX_VALUE));
    } catch (IndexOutOfBoundsException error) {
      throw Stop.index(site, index, count);
    }
  }

  static void checkRange(long index, long count, int site) {
    if (Long.compareUnsigned(index, count) >= 0) throw Stop.index(site, index, count);
  }

  /** `word` and `held` are the leaves of an Any. */
  static void checkCast(long word, Buffer held, int tag, int site) {
    if (word != tag || held == Buffer.INT) throw Stop.cast(site, word, held, tag);
  }

  static void checkInt(long word, Buffer held, int tag, int site) {
    if (held != Buffer.INT) throw Stop.cast(site, word, held, tag);
  }

  static long toInt(double value, int site) {
    if (value >= -0x1p63 && value < 0x1p63) return (long) value;
    throw Stop.toInt(site, value);
  }

  static double unsignedToFloat(long value) {
    return value >= 0 ? value : 2.0 * (value >>> 1 | value & 1);
  }

  static long input(long index, long fallback) {
    return index >= 0 && index < arguments.length ? arguments[(int) index] : fallback;
  }

  static long opaque(long value) {
    lastNumber = value;
    return value ^ zero;
  }

  static double opaque(double value) {
    return Double.longBitsToDouble(opaque(Double.doubleToRawLongBits(value)));
  }

  static <T> T opaque(T value) {
    lastObject = value;
    return zero == 0 ? value : null;
  }
}
