/**
 * An array, a closure, or what an Any holds. The collector frees it, and the count of references
 * only says whether it is shared. Capacities follow runtime/buffer.c, so that the same spares fit
 * and the counters are the same.
 */
final class Buffer extends Storage {
  private static final int HEADER_BYTES = 24;
  private static final Shape NOTHING = new Shape(Shape.Kind.CONSTANT, 0, 0, 0, 0);
  private static final Shape ONE_FLOAT = new Shape(Shape.Kind.CONSTANT, 0, 1, 0, 8);

  static final Buffer EMPTY = immortal(NOTHING, 0);
  /** Marks an Any whose other leaf is an Int and not a type. No other buffer has its count. */
  static final Buffer INT = immortal(NOTHING, -1);

  /** Is added to the references of a buffer in a Table, which so is never unique. */
  static final int INTERNED = Integer.MIN_VALUE;

  final Shape shape;
  /** 0 for an immortal buffer. */
  int references;
  int count;
  /** In elements. 0 for an immortal buffer, and for one that native code has on the stack. */
  int capacity;

  private Buffer(Shape shape, int room) {
    super(shape.longs() == 0 ? null : longs(room * shape.longs()),
        shape.doubles() == 0 ? null : doubles(room * shape.doubles()),
        shape.buffers() == 0 ? null : buffers(room * shape.buffers()));
    this.shape = shape;
  }

  private Buffer(Buffer source, Shape shape, int count) {
    super(source.longs == null ? null : duplicated(source.longs, count * shape.longs()),
        source.doubles == null ? null : duplicated(source.doubles, count * shape.doubles()),
        source.buffers == null ? null : duplicated(source.buffers, count * shape.buffers()));
    this.shape = shape;
  }

  static Buffer immortal(Shape shape, int count) {
    Buffer buffer = new Buffer(shape, count);
    buffer.count = count;
    return buffer;
  }

  static Buffer ofFloat(double value) {
    Buffer box = immortal(ONE_FLOAT, 1);
    set(box.doubles, 0, value);
    return box;
  }

  private long blockBytes() {
    return HEADER_BYTES + (shape.bytes() == 0 ? 8 : (long) capacity * shape.bytes());
  }

  private Buffer begin(int count, int room) {
    references = 1;
    this.count = count;
    capacity = shape.bytes() == 0 ? shape.mostElements() : room;
    if (Settings.COUNTED) Counters.allocate(blockBytes());
    return this;
  }

  private Buffer noteFilled(long elements) {
    if (Settings.COUNTED && shape.kind() == Shape.Kind.ARRAY)
      Counters.bytesFilled += elements * shape.bytes();
    return this;
  }

  /** Here and below, the elements of a new buffer are left to the caller. */
  static Buffer make(Shape shape, long count) {
    if (count == 0) return EMPTY;
    if (count > shape.mostElements()) throw Stop.tooManyElements();
    return new Buffer(shape, (int) count).begin((int) count, (int) count).noteFilled(count);
  }

  /** A buffer that is marked `stack`. HotSpot may find for itself that it does not escape. */
  static Buffer makeLocal(Shape shape, long count) {
    if (count == 0) return EMPTY;
    if (count > shape.mostElements()) throw Stop.tooManyElements();
    Buffer buffer = immortal(shape, (int) count);
    buffer.references = 1;
    return buffer.noteFilled(count);
  }

  /** Gives this spare if it fits, and otherwise ends it and gives a new buffer. */
  Buffer refill(Shape shape, long wanted, boolean takesAny) {
    long bytes = shape.bytes();
    boolean holds = references == 1 && count == 0 && bytes != 0 && wanted <= capacity;
    if (holds && (takesAny || wanted != 0 && capacity * bytes <= HEADER_BYTES + 2 * wanted * bytes)) {
      if (Settings.COUNTED) Counters.buffersMade++;
      count = (int) wanted;
      return noteFilled(wanted);
    }
    release();
    return make(shape, wanted);
  }

  /** Fills the array with copies of its first element. */
  void spread() {
    if (longs != null) spread(longs, shape.longs(), count * shape.longs());
    if (doubles != null) spread(doubles, shape.doubles(), count * shape.doubles());
    if (buffers == null) return;
    spread(buffers, shape.buffers(), count * shape.buffers());
    copyAll(buffers, shape.buffers(), (count - 1) * shape.buffers());
  }

  void retain() {
    if (references == 0) return;
    if (Settings.COUNTED) Counters.retains++;
    references++;
  }

  /** Gives up a reference, and says whether it was the last. */
  private boolean drop() {
    if (Settings.MEMOIZED && references == INTERNED + 1) Table.forget(this);
    int held = references;
    if (Settings.COUNTED && Settings.COW && held != 0) Counters.releases++;
    if (held == 1) return true;
    if (held != 0) references = held - 1;
    return false;
  }

  void release() {
    if ((Settings.COW || Settings.COUNTED) && drop() && (Settings.COUNTED || buffers != null)) {
      releaseElements();
      noteFreed();
    }
  }

  private void noteFreed() {
    if (Settings.COUNTED && capacity != 0) Counters.free(blockBytes());
  }

  /** It does not recurse, since a list that is linked through Anys may be of any length. */
  private void releaseElements() {
    java.util.ArrayDeque<Buffer> waiting = null;
    for (Buffer dead = this, next; dead != null; dead = next) {
      next = null;
      for (int i = dead.count * dead.shape.buffers() - 1; i >= 0; i--) {
        Buffer element = get(dead.buffers, i);
        if (!element.drop()) continue;
        element.noteFreed();
        if (element.buffers == null) continue;
        if (next != null) {
          if (waiting == null) waiting = new java.util.ArrayDeque<>();
          waiting.push(next);
        }
        next = element;
      }
      if (next == null && waiting != null) next = waiting.poll();
    }
  }

  /** Ends this array, and gives the spare: its buffer if that can be kept, or else the old one. */
  Buffer retire(Buffer spare) {
    if (!drop()) return spare;
    if (Settings.COW || Settings.COUNTED) releaseElements();
    if (capacity == 0) return spare;
    spare.release();
    forget(0, count);
    count = 0;
    return this;
  }

  /** Lets the collector have what the elements from `first` to before `end` referred to. */
  void forget(int first, int end) {
    for (int i = first * shape.buffers(); i < end * shape.buffers(); i++) set(buffers, i, null);
  }

  boolean hasOneHolder() {
    if (Settings.COUNTED) Counters.uniquenessChecks++;
    return references == 1;
  }

  boolean isUnique() { return hasOneHolder() || this == EMPTY; }

  private Buffer finishDuplicate() {
    if (Settings.COUNTED && shape.kind() == Shape.Kind.ARRAY) {
      Counters.bufferCopies++;
      Counters.bytesCopied += (long) count * shape.bytes();
    }
    if (buffers != null) copyAll(buffers, 0, count * shape.buffers());
    return this;
  }

  Buffer duplicate() {
    if (shape.kind() == Shape.Kind.CONSTANT) return this;
    if (count == 0) return EMPTY;
    return new Buffer(this, shape, count).begin(count, count).noteFilled(count).finishDuplicate();
  }

  /** Trades a reference to this shared array for a duplicate. */
  Buffer unshare() {
    Buffer copy = duplicate();
    release();
    return copy;
  }

  Buffer unshareInto(Buffer spare) {
    Buffer copy = spare.refill(shape, count, false);
    if (count != 0) {
      if (longs != null) move(longs, 0, copy.longs, 0, count * shape.longs());
      if (doubles != null) move(doubles, 0, copy.doubles, 0, count * shape.doubles());
      if (buffers != null) move(buffers, 0, copy.buffers, 0, count * shape.buffers());
      copy.finishDuplicate();
    }
    release();
    return copy;
  }

  /** Makes room for `more` elements in a unique array that lacks it. */
  Buffer grow(Shape shape, long more) {
    long bytes = shape.bytes(), room = more > 1 && capacity != 0 ? capacity : count;
    room += room * bytes <= 32 << 10 ? room : room / 2;
    room = Math.max(room, count + more);
    if (bytes != 0 && room * bytes < 32) room = 32 / bytes;
    if (count + more > shape.mostElements()) throw Stop.tooManyElements();
    int granted = (int) Math.min(room, shape.mostElements());
    if (references == 0) return new Buffer(shape, granted).begin(0, granted);
    noteFreed();
    return withRoom(granted);
  }

  private Buffer withRoom(int room) {
    if (longs != null) longs = grown(longs, room * shape.longs());
    if (doubles != null) doubles = grown(doubles, room * shape.doubles());
    if (buffers != null) buffers = grown(buffers, room * shape.buffers());
    return begin(count, room).noteFilled(count);
  }

  /** A loop may fail before it has used large room, and must not fail for want of memory instead. */
  Buffer reserve(Shape shape, long more) {
    long bytes = shape.bytes();
    boolean mayGrow = references == 1 || this == EMPTY;
    if (bytes == 0 || more <= 0 || more > (256 << 20) / bytes || !mayGrow) return this;
    long wanted = count + more;
    if (wanted <= capacity || wanted > shape.mostElements()) return this;
    return wanted * bytes <= 1 << 20 || hasMemory(wanted * bytes) ? grow(shape, more) : this;
  }

  /** Gives back the room beyond `more` elements, if less than a quarter would be used. */
  Buffer trim(Shape shape, long more) {
    long bytes = shape.bytes();
    if (references != 1 || capacity == 0 || bytes == 0 || more < 0) return this;
    boolean isUnused = count == 0 && more == 0;
    if (!isUnused && more >= (capacity + 3L) / 4 - count) return this;
    noteFreed();
    if (isUnused) return EMPTY;
    return withRoom((int) ((count + more) * bytes < 32 ? 32 / bytes : count + more));
  }

  /** The margin is for growth, for boxes, and for a heap that is divided into generations. */
  private static boolean hasMemory(long bytes) {
    Runtime heap = Runtime.getRuntime();
    return 8 * bytes < heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
  }

  long room() { return references != 1 || shape.bytes() == 0 ? 0 : capacity - count; }

  /** Both give the index of the element. */
  int push() {
    if (Settings.COUNTED) noteFilled(1);
    return count++;
  }

  int pop(int site) {
    if (count == 0) throw Stop.at(site, "pop of an empty array");
    return --count;
  }

  /** For two values of one type. Only a Table's sharing proves anything, as a NaN differs from itself. */
  boolean isEqual(Buffer other) {
    if (Settings.MEMOIZED && (references & other.references) < 0) return this == other;
    int n = count;
    if (n != other.count || shape.identity() != other.shape.identity()) return false;
    if (n <= 0) return true;
    return (longs == null || equal(longs, 0, other.longs, 0, n * shape.longs()))
        && (doubles == null || equal(doubles, 0, other.doubles, 0, n * shape.doubles()))
        && (buffers == null || equal(buffers, 0, other.buffers, 0, n * shape.buffers()));
  }
}
