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
