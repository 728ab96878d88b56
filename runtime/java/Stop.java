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
