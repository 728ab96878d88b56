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
    if (Settings.MEMOIZED) Table.reset();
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
