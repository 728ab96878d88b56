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
