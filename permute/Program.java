/** A program that mvsl compiled. It may run any number of times, on one thread at a time. */
public final class Program implements Runnable {
  /** What a thread needs for the recursion that the language allows. */
  public static final long STACK_BYTES = Run.STACK_BYTES;

  /** Runs the program on the calling thread, and gives its exit status. */
  public static int run(long[] arguments, java.io.OutputStream output, java.io.OutputStream errors) {
    return Run.execute(new Program(), arguments, output, errors);
  }

  /** Those of the last run, in the order of --stats. Without that option they are zero. */
  public static long[] counters() { return Counters.values(); }

  public static void main(String[] words) throws InterruptedException {
    System.exit(Run.command(new Program(), words, -1));
  }

  public void run() { Functions0.entry(); }

  static {
    Texts.open(
        "2:0 4:2 0 38:../jvm/benchmarks/programs/permute.mvs7:2 7 19 7:2 8 19 6:2 8 8 6:2 9 8 ");
  }
}

final class Functions0 {
  static long main_0() {
    long v0 = Builtins.input(0L, 9L);
    Buffer items_1 = null;
    items_1 = Buffer.EMPTY;
    long v2 = (long) items_1.count;
    Buffer v8 = items_1.reserve(Constants0.c0, (v2 < v0) ? (((v0 + (-1L)) - v2) + 1L) : 0L);
    items_1 = v8;
    long v9 = items_1.room();
    long v10 = 0L;
    v10 = 0L;
    long v11 = (long) items_1.count;
    long v13 = v0 + (-1L);
    if ((v13 - v11) + Long.MIN_VALUE < 2147483648L + Long.MIN_VALUE) {
      if ((v11 + 2305843009213693952L) + Long.MIN_VALUE < 4611686018427387904L + Long.MIN_VALUE) {
        if (((v13 - v11) + 1L) <= v9) {
          v10 = 1L;
        }
      }
    }
    if (v10 != 0L) {
      while (true) {
        if (!(((long) items_1.count) < v0)) break;
        long v25 = (long) items_1.count;
        int v26 = items_1.push();
        items_1.longs[v26] = v25;
      }
    } else {
      while (true) {
        if (!(((long) items_1.count) < v0)) break;
        long v30 = (long) items_1.count;
        if (items_1.count >= items_1.capacity) {
          Buffer v31 = items_1.grow(Constants0.c0, 1L);
          items_1 = v31;
        }
        int v32 = items_1.push();
        items_1.longs[v32] = v30;
      }
    }
    long calls_34 = 0L;
    calls_34 = 0L;
    long v35 = permute_1(items_1, v0, calls_34);
    calls_34 = v35;
    Buffer[] v37 = new Buffer[1];
    v37[0] = items_1;
    new Cursor(new Storage(null, null, v37)).printLine(1);
    long v38 = calls_34;
    items_1.release();
    return v38;
  }

  static long permute_1(Buffer items_0, long n_1, long calls_2) {
    calls_2 = calls_2 + 1L;
    boolean v5 = n_1 == 0L;
    long v6 = 0L;
    if (v5) {
      v6 = 0L;
    } else {
      long v8 = n_1 - 1L;
      long v9 = permute_1(items_0, v8, calls_2);
      calls_2 = v9;
      long i_11 = 0L;
      i_11 = v8;
      while (true) {
        if (!(i_11 >= 0L)) break;
        long v14 = i_11;
        Builtins.checkIndex(v8, items_0.count, 3);
        long v16 = items_0.longs[(int) v8];
        Builtins.checkIndex(v14, items_0.count, 4);
        long v18 = items_0.longs[(int) v14];
        Builtins.checkIndex(v8, items_0.count, 5);
        items_0.longs[(int) v8] = v18;
        Builtins.checkIndex(v14, items_0.count, 6);
        items_0.longs[(int) v14] = v16;
        long v21 = permute_1(items_0, v8, calls_2);
        calls_2 = v21;
        long v23 = i_11;
        Builtins.checkIndex(v8, items_0.count, 3);
        long v25 = items_0.longs[(int) v8];
        Builtins.checkIndex(v23, items_0.count, 4);
        long v27 = items_0.longs[(int) v23];
        Builtins.checkIndex(v8, items_0.count, 5);
        items_0.longs[(int) v8] = v27;
        Builtins.checkIndex(v23, items_0.count, 6);
        items_0.longs[(int) v23] = v25;
        i_11 = i_11 - 1L;
      }
      v6 = 0L;
    }
    Transfer.t0_0 = v6;
    return calls_2;
  }

  static void entry() {
    long v0 = main_0();
    long[] v1 = new long[1];
    v1[0] = v0;
    new Cursor(new Storage(v1, null, null)).printLine(0);
  }
}

class Code {
}

final class Constants0 {
  static final Shape c0 = new Shape(Shape.Kind.ARRAY, 1, 0, 0, 8);
}

final class Transfer {
  static long t0_0;
}

// The runtime.

final class Settings {
  static final boolean COW = true, COUNTED = false;
}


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
    if (longs != null) longs = grown(longs, granted * shape.longs());
    if (doubles != null) doubles = grown(doubles, granted * shape.doubles());
    if (buffers != null) buffers = grown(buffers, granted * shape.buffers());
    noteFreed();
    return begin(count, granted).noteFilled(count);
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

  /** For two values of one type. Sharing proves nothing, as a NaN differs from itself. */
  boolean isEqual(Buffer other) {
    int n = count;
    if (n != other.count || shape.identity() != other.shape.identity()) return false;
    if (n <= 0) return true;
    return (longs == null || equal(longs, 0, other.longs, 0, n * shape.longs()))
        && (doubles == null || equal(doubles, 0, other.doubles, 0, n * shape.doubles()))
        && (buffers == null || equal(buffers, 0, other.buffers, 0, n * shape.buffers()));
  }
}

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
    if (index + Long.MIN_VALUE >= count + Long.MIN_VALUE) throw Stop.index(site, index, count);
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

/**
 * The program's table of texts: names, positions, types and static arrays. Each char stands for a
 * byte. As strings they need no bytecode, of which a method may have only 64 KB.
 */
final class Texts {
  private static String[] chunks, texts;
  private static Buffer[] arrays;

  /** The chunks are one string, cut anywhere, in which each text follows its length and a colon. */
  static void open(String... table) { chunks = table; }

  static String at(int index) {
    if (texts == null) {
      String all = String.join("", chunks);
      java.util.ArrayList<String> found = new java.util.ArrayList<>();
      for (int at = 0; at < all.length(); ) {
        int start = all.indexOf(':', at) + 1;
        at = start + Integer.parseInt(all, at, start - 1, 10);
        found.add(all.substring(start, at));
      }
      arrays = new Buffer[found.size()];
      texts = found.toArray(new String[0]);
    }
    return texts[index];
  }

  /** For a text in which each number is followed by a space. */
  static long[] numbers(int index) {
    String text = at(index);
    int count = 0;
    for (int i = 0; i < text.length(); i++) if (text.charAt(i) == ' ') count++;
    long[] numbers = new long[count];
    for (int i = 0, at = 0; i < count; i++) {
      int end = text.indexOf(' ', at);
      numbers[i] = Long.parseLong(text, at, end, 10);
      at = end + 1;
    }
    return numbers;
  }

  static byte[] bytes(String text) {
    return text.getBytes(java.nio.charset.StandardCharsets.ISO_8859_1);
  }

  /** A static array: its count, its shape, and its leaves kind by kind. -1 is the empty one. */
  static Buffer array(int index) {
    if (index < 0) return Buffer.EMPTY;
    if (arrays != null && arrays[index] != null) return arrays[index];
    long[] n = numbers(index);
    Shape shape = new Shape(Shape.Kind.ARRAY, (int) n[1], (int) n[2], (int) n[3], (int) n[4]);
    Buffer array = Buffer.immortal(shape, (int) n[0]);
    int next = 5;
    for (int i = 0; i < array.count * shape.longs(); i++) Storage.set(array.longs, i, n[next++]);
    for (int i = 0; i < array.count * shape.doubles(); i++)
      Storage.set(array.doubles, i, Double.longBitsToDouble(n[next++]));
    for (int i = 0; i < array.count * shape.buffers(); i++)
      Storage.set(array.buffers, i, array((int) n[next++]));
    return arrays[index] = array;
  }
}

/**
 * Goes through the leaves of a value in the order of its type. A type is a text: one of the numbers
 * below, and then the type of the elements (and the count of a flat array), or a struct's name and
 * the types of its fields. The tag of an Any is a text too: the type that it holds, and its name.
 */
final class Cursor {
  private static final int INT = 0, FLOAT = 1, ARRAY = 2, STRUCT = 3, CLOSURE = 4, ANY = 5, FLAT = 6;
  private static long[][] known = new long[0][];

  private final Storage storage;
  private int longs, doubles, buffers;

  Cursor(Storage storage) { this.storage = storage; }

  private static long[] describe(long index) {
    int at = (int) index;
    if (at >= known.length) known = java.util.Arrays.copyOf(known, 2 * at + 1);
    if (known[at] == null) known[at] = Texts.numbers(at);
    return known[at];
  }

  static String nameOf(long tag) { return Texts.at((int) describe(tag)[1]); }

  private long nextLong() { return Storage.get(storage.longs, longs++); }

  private Buffer nextBuffer() { return Storage.get(storage.buffers, buffers++); }

  void printLine(int type) {
    print(type);
    Output.print("\n");
  }

  private void print(long index) {
    long[] type = describe(index);
    switch ((int) type[0]) {
      case INT -> Output.print(Long.toString(nextLong()));
      case FLOAT -> Output.print(Output.format(Storage.get(storage.doubles, doubles++)));
      case ARRAY -> printArray(nextBuffer(), type[1]);
      case FLAT -> printElements(type[1], type[2]);
      case STRUCT -> {
        Output.print(Texts.at((int) type[1]));
        Output.print("(");
        for (int i = 2; i < type.length; i++) {
          if (i > 2) Output.print(", ");
          print(type[i]);
        }
        Output.print(")");
      }
      case CLOSURE -> {
        buffers++;
        Output.print("<function>");
      }
      case ANY -> printAny(nextLong(), nextBuffer());
    }
  }

  private static void printArray(Buffer array, long element) {
    new Cursor(array).printElements(element, array.count);
  }

  private void printElements(long element, long count) {
    Output.print("[");
    for (int i = 0; i < count; i++) {
      if (i > 0) Output.print(", ");
      print(element);
    }
    Output.print("]");
  }

  private static void printAny(long word, Buffer held) {
    if (held == Buffer.INT) {
      Output.print(Long.toString(word));
      return;
    }
    long index = describe(word)[0];
    long[] type = describe(index);
    if (type[0] == ARRAY) printArray(held, type[1]);
    else new Cursor(held).print(index);
  }

  /** Makes the value of mvsl.empty in new storage, whose numbers are zero already. */
  void storeEmpty(long index, Buffer closure) {
    long[] type = describe(index);
    switch ((int) type[0]) {
      case ARRAY -> Storage.set(storage.buffers, buffers++, Buffer.EMPTY);
      case CLOSURE -> Storage.set(storage.buffers, buffers++, closure);
      case ANY -> Storage.set(storage.buffers, buffers++, Buffer.INT);
      case STRUCT -> {
        for (int i = 2; i < type.length; i++) storeEmpty(type[i], closure);
      }
    }
  }
}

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

/** The end of a run that fails. The wording is that of runtime/errors.c. */
final class Stop extends RuntimeException {
  private static final long serialVersionUID = 1;
  final int status;

  Stop(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  static Stop anywhere(String message) { return new Stop(Run.TRAP, "runtime error: " + message); }

  /** A site is a text: that of the file's name, the line and the column. -1 is none. */
  static Stop at(int site, String message) {
    if (site < 0) return anywhere(message);
    long[] where = Texts.numbers(site);
    String position = Texts.at((int) where[0]) + ":" + where[1] + ":" + where[2];
    return new Stop(Run.TRAP, position + ": runtime error: " + message);
  }

  static Stop index(int site, long index, long count) {
    String elements = count + (count == 1 ? " element" : " elements");
    return at(site, "index " + index + " is out of range for an array of " + elements);
  }

  static Stop division(int site, long dividend) {
    return at(site, "division of " + dividend + " by zero");
  }

  static Stop cast(int site, long word, Buffer held, long wanted) {
    String name = held == Buffer.INT ? "Int" : Cursor.nameOf(word);
    return at(site, "cannot cast an Any that holds " + name + " to " + Cursor.nameOf(wanted));
  }

  static Stop repeat(int site, long count) {
    return at(site, "repeat count " + count + " is negative");
  }

  static Stop toInt(int site, double value) {
    return at(site, "no Int can hold " + Output.format(value));
  }

  static Stop placeholder() { return anywhere("call of a closure that mvsl.empty made"); }

  static Stop tooManyElements() {
    return anywhere("out of memory: an array on the JVM holds fewer than 2^31 elements or fields");
  }
}

/** The counters of a run, as in runtime/run.h. Sizes are those of native code. */
final class Counters {
  static final String[] NAMES = {
    "allocations", "frees", "bytes_allocated", "peak_bytes", "buffer_copies", "bytes_copied",
    "retains", "releases", "uniqueness_checks", "buffers_made", "bytes_filled"
  };

  static long allocations, frees, bytesAllocated, peakBytes, bufferCopies, bytesCopied;
  static long retains, releases, uniquenessChecks, buffersMade, bytesFilled;
  private static long liveBytes;

  static long[] values() {
    return new long[] {
      allocations, frees, bytesAllocated, peakBytes, bufferCopies, bytesCopied,
      retains, releases, uniquenessChecks, buffersMade, bytesFilled
    };
  }

  static void reset() {
    allocations = frees = bytesAllocated = peakBytes = bufferCopies = bytesCopied = 0;
    retains = releases = uniquenessChecks = buffersMade = bytesFilled = liveBytes = 0;
  }

  static void allocate(long bytes) {
    allocations++;
    buffersMade++;
    bytesAllocated += bytes;
    liveBytes += bytes;
    peakBytes = Math.max(peakBytes, liveBytes);
  }

  static void free(long bytes) {
    frees++;
    liveBytes -= bytes;
  }

  /** A regular file appears whole or not at all, and anything else is written in place. */
  static void write(String name) throws java.io.IOException {
    StringBuilder json = new StringBuilder();
    long[] values = values();
    for (int i = 0; i < values.length; i++)
      json.append(i == 0 ? "{\"" : ", \"").append(NAMES[i]).append("\": ").append(values[i]);
    java.io.File file = new java.io.File(name);
    boolean isSpecial = file.exists() && !file.isFile();
    boolean inPlace = isSpecial || java.nio.file.Files.isSymbolicLink(file.toPath());
    java.io.File draft =
        inPlace ? file : new java.io.File(name + "." + ProcessHandle.current().pid() + "~");
    try {
      // Truncating /dev/stdout would lose what the program wrote to a file through it.
      try (var stream = new java.io.FileOutputStream(draft, inPlace && name.startsWith("/dev/"))) {
        stream.write(Texts.bytes(json + "}\n"));
      }
      if (!inPlace && !draft.renameTo(file)) throw new java.io.IOException("it cannot be replaced");
    } finally {
      if (!inPlace) draft.delete();
    }
  }
}

/** Starting a program, and ending it however it ends. */
final class Run implements Runnable {
  static final int OK = 0, ERROR = 1, USAGE = 2, TRAP = 3;
  /** Little more than the language promises, as the JVM takes seconds to unwind a full one. */
  static final long STACK_BYTES = 520L << 20;
  private static final long LEAST_STACK_BYTES = 8L << 20;

  /** Runs the program on the calling thread, with the counters at zero, and gives its status. */
  static int execute(
      Runnable program, long[] arguments, java.io.OutputStream output, java.io.OutputStream errors) {
    Builtins.arguments = arguments;
    Counters.reset();
    Output.open(output);
    Stop stop = attempt(program);
    try {
      Output.flush();
    } catch (Stop unwritten) {
      if (stop == null) stop = unwritten;
    }
    if (stop == null) return OK;
    java.io.PrintStream report = new java.io.PrintStream(errors);
    report.writeBytes(Texts.bytes(stop.getMessage() + "\n"));
    report.flush();
    return stop.status;
  }

  private static Stop attempt(Runnable program) {
    try {
      program.run();
      return null;
    } catch (Stop stop) {
      return stop;
    } catch (StackOverflowError error) {
      return Stop.anywhere("out of stack: the recursion is too deep");
    } catch (OutOfMemoryError error) {
      return Stop.anywhere("out of memory");
    } catch (ArrayIndexOutOfBoundsException | NullPointerException error) {
      return Stop.anywhere("an access that was not checked is out of range");
    }
  }

  private final Runnable program;
  private final long[] arguments;
  private int status = ERROR;

  private Run(Runnable program, long[] arguments) {
    this.program = program;
    this.arguments = arguments;
  }

  @Override
  public void run() {
    var output = new java.io.FileOutputStream(java.io.FileDescriptor.out);
    status = execute(program, arguments, output, System.err);
  }

  /** Under a limit on address space, the stack is halved until it fits. */
  private void runOnLargeStack() throws InterruptedException {
    for (long bytes = STACK_BYTES; bytes >= LEAST_STACK_BYTES; bytes /= 2) {
      Thread thread = new Thread(null, this, "mvsl", bytes);
      try {
        thread.start();
      } catch (OutOfMemoryError error) {
        continue;
      }
      thread.join();
      return;
    }
    run();
  }

  /** Long.parseLong alone would take the digits of any script. */
  private static long parseInt(String word) {
    for (int i = 0; i < word.length(); i++)
      if (word.charAt(i) > '9') throw new NumberFormatException();
    return Long.parseLong(word);
  }

  /** The whole of a jar's main. `statsPath` is the index of a text, or -1. */
  static int command(Runnable program, String[] words, int statsPath) throws InterruptedException {
    int first = words.length > 0 && words[0].equals("--") ? 1 : 0;
    long[] arguments = new long[words.length - first];
    for (int i = first; i < words.length; i++) {
      try {
        arguments[i - first] = parseInt(words[i]);
      } catch (NumberFormatException error) {
        System.err.println(
            "error: the program's arguments must be 64-bit Ints, but found '" + words[i] + "'");
        return USAGE;
      }
    }
    Output.flushesLines = System.console() != null;
    Run run = new Run(program, arguments);
    run.runOnLargeStack();
    boolean isWritten = statsPath < 0 || writeCounters(Texts.at(statsPath));
    return run.status == OK && !isWritten ? ERROR : run.status;
  }

  private static boolean writeCounters(String bytes) {
    String path = new String(Texts.bytes(bytes), java.nio.charset.StandardCharsets.UTF_8);
    try {
      Counters.write(path);
      return true;
    } catch (java.io.IOException | java.nio.file.InvalidPathException error) {
      System.err.println(path + ": error: cannot write the counters: " + error.getMessage());
      return false;
    }
  }
}
