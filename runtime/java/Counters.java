/** The counters of a run, as in runtime/run.h. Sizes are those of native code. */
final class Counters {
  static final String[] NAMES = {
    "allocations", "frees", "bytes_allocated", "peak_bytes", "buffer_copies", "bytes_copied",
    "retains", "releases", "uniqueness_checks", "buffers_made", "bytes_filled"
  };

  static long allocations, frees, bytesAllocated, peakBytes, bufferCopies, bytesCopied;
  static long retains, releases, uniquenessChecks, buffersMade, bytesFilled;
  private static long liveBytes;

  /** Those that passes have added. A program names each as it starts. */
  private static final String[] addedNames = new String[16];
  private static final long[] addedValues = new long[addedNames.length];
  private static int addedCount;

  static void add(String name) {
    addedNames[addedCount] = name;
    addedValues[addedCount++] = 0;
  }

  static void tally(int index, long amount) { addedValues[index] += amount; }

  static java.util.Map<String, Long> added() {
    var added = new java.util.LinkedHashMap<String, Long>();
    for (int i = 0; i < addedCount; i++) added.put(addedNames[i], addedValues[i]);
    return added;
  }

  static long[] values() {
    return new long[] {
      allocations, frees, bytesAllocated, peakBytes, bufferCopies, bytesCopied,
      retains, releases, uniquenessChecks, buffersMade, bytesFilled
    };
  }

  static void reset() {
    allocations = frees = bytesAllocated = peakBytes = bufferCopies = bytesCopied = 0;
    retains = releases = uniquenessChecks = buffersMade = bytesFilled = liveBytes = 0;
    addedCount = 0;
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
    for (int i = 0; i < addedCount; i++)
      json.append(", \"" + addedNames[i] + "\": " + Long.toUnsignedString(addedValues[i]));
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
