final class LongBox { long value; }
final class DoubleBox { double value; }
final class BufferBox { Buffer value; }

/**
 * Leaves for --inout=boxes, each an object of its own, which an `inout` can refer to. An array that
 * would have none is null. The methods are those of the flat storage.
 */
class Storage {
  LongBox[] longs;
  DoubleBox[] doubles;
  BufferBox[] buffers;

  Storage(LongBox[] longs, DoubleBox[] doubles, BufferBox[] buffers) {
    this.longs = longs;
    this.doubles = doubles;
    this.buffers = buffers;
  }

  static LongBox[] longs(int n) { return filled(new LongBox[n], 0); }
  static DoubleBox[] doubles(int n) { return filled(new DoubleBox[n], 0); }
  static BufferBox[] buffers(int n) { return filled(new BufferBox[n], 0); }

  static long get(LongBox[] a, int at) { return a[at].value; }
  static double get(DoubleBox[] a, int at) { return a[at].value; }
  static Buffer get(BufferBox[] a, int at) { return a[at].value; }

  static void set(LongBox[] a, int at, long value) { a[at].value = value; }
  static void set(DoubleBox[] a, int at, double value) { a[at].value = value; }
  static void set(BufferBox[] a, int at, Buffer value) { a[at].value = value; }

  private static LongBox[] filled(LongBox[] a, int from) {
    for (int i = from; i < a.length; i++) a[i] = new LongBox();
    return a;
  }

  private static DoubleBox[] filled(DoubleBox[] a, int from) {
    for (int i = from; i < a.length; i++) a[i] = new DoubleBox();
    return a;
  }

  private static BufferBox[] filled(BufferBox[] a, int from) {
    for (int i = from; i < a.length; i++) a[i] = new BufferBox();
    return a;
  }

  static LongBox[] duplicated(LongBox[] a, int n) {
    LongBox[] copy = new LongBox[n];
    for (int i = 0; i < n; i++) (copy[i] = new LongBox()).value = a[i].value;
    return copy;
  }

  static DoubleBox[] duplicated(DoubleBox[] a, int n) {
    DoubleBox[] copy = new DoubleBox[n];
    for (int i = 0; i < n; i++) (copy[i] = new DoubleBox()).value = a[i].value;
    return copy;
  }

  static BufferBox[] duplicated(BufferBox[] a, int n) {
    BufferBox[] copy = new BufferBox[n];
    for (int i = 0; i < n; i++) (copy[i] = new BufferBox()).value = a[i].value;
    return copy;
  }

  static LongBox[] grown(LongBox[] a, int n) {
    return filled(java.util.Arrays.copyOf(a, n), a.length);
  }

  static DoubleBox[] grown(DoubleBox[] a, int n) {
    return filled(java.util.Arrays.copyOf(a, n), a.length);
  }

  static BufferBox[] grown(BufferBox[] a, int n) {
    return filled(java.util.Arrays.copyOf(a, n), a.length);
  }

  static void move(LongBox[] from, int at, LongBox[] to, int toAt, int n) {
    for (int i = 0; i < n; i++) to[toAt + i].value = from[at + i].value;
  }

  static void move(DoubleBox[] from, int at, DoubleBox[] to, int toAt, int n) {
    for (int i = 0; i < n; i++) to[toAt + i].value = from[at + i].value;
  }

  static void move(BufferBox[] from, int at, BufferBox[] to, int toAt, int n) {
    for (int i = 0; i < n; i++) to[toAt + i].value = from[at + i].value;
  }

  static void spread(LongBox[] a, int width, int end) { move(a, 0, a, width, end - width); }
  static void spread(DoubleBox[] a, int width, int end) { move(a, 0, a, width, end - width); }
  static void spread(BufferBox[] a, int width, int end) { move(a, 0, a, width, end - width); }

  static boolean equal(LongBox[] a, int at, LongBox[] b, int bAt, int n) {
    for (int i = 0; i < n; i++) if (a[at + i].value != b[bAt + i].value) return false;
    return true;
  }

  static boolean equal(DoubleBox[] a, int at, DoubleBox[] b, int bAt, int n) {
    for (int i = 0; i < n; i++) if (a[at + i].value != b[bAt + i].value) return false;
    return true;
  }

  static boolean equal(BufferBox[] a, int at, BufferBox[] b, int bAt, int n) {
    for (int i = 0; i < n; i++) if (!a[at + i].value.isEqual(b[bAt + i].value)) return false;
    return true;
  }

  static void copyAll(BufferBox[] a, int at, int n) {
    for (int i = at; i < at + n; i++) {
      if (Settings.COW) a[i].value.retain();
      else a[i].value = a[i].value.duplicate();
    }
  }

  static void releaseAll(BufferBox[] a, int at, int n) {
    for (int i = at; i < at + n; i++) a[i].value.release();
  }
}
