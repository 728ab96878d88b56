/**
 * The uniqueness table of one type of array, as in runtime/interning.c. It keeps nothing alive, as
 * the counts of references are exact and a buffer leaves it when its last holder lets go.
 */
final class Table {
  private static final int SMALLEST = 16;
  private static Table[] tables = new Table[0];

  /** Probed linearly. It is at most half full and, unless it is the smallest, at least an eighth. */
  private Buffer[] buffers = new Buffer[SMALLEST];
  private int[] hashes = new int[SMALLEST];
  private int count;

  static void reset() { tables = new Table[0]; }

  private static long mix(long hash, long word) {
    return Long.rotateLeft((hash ^ word) * 0x9E3779B97F4A7C15L, 29);
  }

  /** Four chains of multiplications overlap, where one would wait for each. */
  private static int hashOf(Buffer array) {
    var longs = array.longs;
    int words = array.count * array.shape.longs(), at = 0;
    long a = array.count, b = 1, c = 2, d = 3;
    for (; at < words - 3; at += 4) {
      a = mix(a, Storage.get(longs, at));
      b = mix(b, Storage.get(longs, at + 1));
      c = mix(c, Storage.get(longs, at + 2));
      d = mix(d, Storage.get(longs, at + 3));
    }
    for (; at < words; at++) a = mix(a, Storage.get(longs, at));
    for (int i = 0; i < array.count * array.shape.doubles(); i++)
      b = mix(b, Double.doubleToRawLongBits(Storage.get(array.doubles, i)));
    return (int) mix(mix(mix(mix(mix(0, a), b), c), d), 0);
  }

  /** Without NaN and -0.0, two arrays are equal exactly if their bits are. */
  private static boolean isEqualByBits(Buffer array) {
    for (int i = 0; i < array.count * array.shape.doubles(); i++) {
      double value = Storage.get(array.doubles, i);
      if (value != value || Double.doubleToRawLongBits(value) == Long.MIN_VALUE) return false;
    }
    return true;
  }

  private int home(int hash) { return hash & (buffers.length - 1); }

  private void put(Buffer array, int hash) {
    int at = home(hash);
    while (buffers[at] != null) at = home(at + 1);
    buffers[at] = array;
    hashes[at] = hash;
  }

  private void resize(int size) {
    Buffer[] oldBuffers = buffers;
    int[] oldHashes = hashes;
    buffers = new Buffer[size];
    hashes = new int[size];
    for (int at = 0; at < oldBuffers.length; at++)
      if (oldBuffers[at] != null) put(oldBuffers[at], oldHashes[at]);
  }

  /** Trades a reference to an array of at least `least` elements for one to its equal. */
  static Buffer intern(Buffer array, int number, long least) {
    if (array.count < least || array.references < 0 || !isEqualByBits(array)) return array;
    if (number >= tables.length) tables = java.util.Arrays.copyOf(tables, number + 1);
    if (tables[number] == null) tables[number] = new Table();
    return tables[number].intern(array, hashOf(array));
  }

  private Buffer intern(Buffer array, int hash) {
    for (int at = home(hash); buffers[at] != null; at = home(at + 1)) {
      Buffer equal = buffers[at];
      if (hashes[at] != hash || !equal.isEqual(array)) continue;
      equal.retain();
      array.release();
      return equal;
    }
    // Another holder may count on being left as the only one.
    if (array.references != 1 || array.capacity == 0) return array;
    if (2 * ++count > buffers.length) resize(2 * buffers.length);
    put(array, hash);
    array.references += Buffer.INTERNED;
    return array;
  }

  static void forget(Buffer array) {
    array.references -= Buffer.INTERNED;
    int hash = hashOf(array);
    for (Table table : tables) if (table != null && table.remove(array, hash)) return;
  }

  private boolean remove(Buffer array, int hash) {
    int at = home(hash);
    for (; buffers[at] != array; at = home(at + 1)) if (buffers[at] == null) return false;
    buffers[at] = null;
    // The entries that follow may have passed over this one.
    for (at = home(at + 1); buffers[at] != null; at = home(at + 1)) {
      Buffer moved = buffers[at];
      buffers[at] = null;
      put(moved, hashes[at]);
    }
    if (8 * --count < buffers.length && buffers.length > SMALLEST) resize(buffers.length / 2);
    return true;
  }
}
