/**
 * What one element of a buffer is made of: so many leaves of each kind, and `bytes` in native code,
 * by which the counters and the policy of growth go. A closure's has its `code` and `identity` too.
 * It is a record because HotSpot folds the fields of a constant one.
 */
record Shape(Kind kind, int longs, int doubles, int buffers, int bytes, Object code, int identity) {
  enum Kind {
    ARRAY,
    /** One element: the captures of a closure, or what an Any holds. */
    BOX,
    /** A box that never changes, and is never duplicated or counted. */
    CONSTANT
  }

  Shape(Kind kind, int longs, int doubles, int buffers, int bytes) {
    this(kind, longs, doubles, buffers, bytes, null, 0);
  }

  /** The most elements whose leaves fit in Java's arrays. */
  int mostElements() {
    int widest = Math.max(Math.max(longs, doubles), Math.max(buffers, 1));
    return (Integer.MAX_VALUE - 8) / widest;
  }
}
