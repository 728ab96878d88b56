/** Leaves, side by side in an array for each kind. An array that would have none is null. */
class Storage {
  long[] longs;
  double[] doubles;
  Buffer[] buffers;

  Storage(long[] longs, double[] doubles, Buffer[] buffers) {
    this.longs = longs;
    this.doubles = doubles;
    this.buffers = buffers;
  }

  static long[] longs(int n) { return new long[n]; }
  static double[] doubles(int n) { return new double[n]; }
  static Buffer[] buffers(int n) { return new Buffer[n]; }

  static long get(long[] a, int at) { return a[at]; }
  static double get(double[] a, int at) { return a[at]; }
  static Buffer get(Buffer[] a, int at) { return a[at]; }

  static void set(long[] a, int at, long value) { a[at] = value; }
  static void set(double[] a, int at, double value) { a[at] = value; }
  static void set(Buffer[] a, int at, Buffer value) { a[at] = value; }

  static long[] duplicated(long[] a, int n) { return java.util.Arrays.copyOf(a, n); }
  static double[] duplicated(double[] a, int n) { return java.util.Arrays.copyOf(a, n); }
  static Buffer[] duplicated(Buffer[] a, int n) { return java.util.Arrays.copyOf(a, n); }

  static long[] grown(long[] a, int n) { return java.util.Arrays.copyOf(a, n); }
  static double[] grown(double[] a, int n) { return java.util.Arrays.copyOf(a, n); }
  static Buffer[] grown(Buffer[] a, int n) { return java.util.Arrays.copyOf(a, n); }

  static void move(Object from, int at, Object to, int toAt, int n) {
    System.arraycopy(from, at, to, toAt, n);
  }

  /** Repeats the first `width` leaves up to `end`. */
  static void spread(long[] a, int width, int end) {
    if (width == 1) java.util.Arrays.fill(a, 1, end, a[0]);
    else spreadByDoubling(a, width, end);
  }

  static void spread(double[] a, int width, int end) {
    if (width == 1) java.util.Arrays.fill(a, 1, end, a[0]);
    else spreadByDoubling(a, width, end);
  }

  static void spread(Buffer[] a, int width, int end) { spreadByDoubling(a, width, end); }

  private static void spreadByDoubling(Object a, int done, int end) {
    for (int n; done < end; done += n) {
      n = Math.min(done, end - done);
      System.arraycopy(a, 0, a, done, n);
    }
  }

  static boolean equal(long[] a, int at, long[] b, int bAt, int n) {
    return java.util.Arrays.equals(a, at, at + n, b, bAt, bAt + n);
  }

  /** Arrays.equals would take a NaN for itself, and tell 0.0 from -0.0. */
  static boolean equal(double[] a, int at, double[] b, int bAt, int n) {
    for (int i = 0; i < n; i++) if (a[at + i] != b[bAt + i]) return false;
    return true;
  }

  static boolean equal(Buffer[] a, int at, Buffer[] b, int bAt, int n) {
    for (int i = 0; i < n; i++) if (!a[at + i].isEqual(b[bAt + i])) return false;
    return true;
  }

  /** Makes independent values of references that were moved here. */
  static void copyAll(Buffer[] a, int at, int n) {
    for (int i = at; i < at + n; i++) {
      if (Settings.COW) a[i].retain();
      else a[i] = a[i].duplicate();
    }
  }

  static void releaseAll(Buffer[] a, int at, int n) {
    for (int i = at; i < at + n; i++) a[i].release();
  }
}
