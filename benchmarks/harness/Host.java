import java.io.*;
import java.lang.management.*;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;

/**
 * Runs the class Program of one jar for mvsl-bench, on the arguments of its own command line.
 * jvm_host.c has the other side. A request is a number of runs, and the reply is the fields of an
 * MvslJvmBatch, the counters, the names and values of the added ones, and the output. Numbers have
 * 64 bits, and a list follows its length.
 */
final class Host {
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
  /** Null in a JVM that only interprets. */
  private static final CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();
  private static final GarbageCollectorMXBean[] COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans().toArray(new GarbageCollectorMXBean[0]);

  private static final class Capture extends ByteArrayOutputStream {
    boolean holds(byte[] bytes) { return Arrays.equals(buf, 0, count, bytes, 0, bytes.length); }
  }

  private final DataOutputStream replies = new DataOutputStream(
      new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
  private final Capture output = new Capture();
  private final Class<?> program = Class.forName("Program");
  private final Method entry =
      program.getDeclaredMethod("run", long[].class, OutputStream.class, OutputStream.class);
  private final Object[] parameters;
  private Method counters, addedCounters; // a twin has none
  private byte[] firstOutput;
  private int status;

  private Host(String[] words) throws ReflectiveOperationException {
    long[] arguments = new long[words.length];
    for (int i = 0; i < words.length; i++) arguments[i] = Long.parseLong(words[i]);
    parameters = new Object[] {arguments, output, System.err};
    for (Method method : program.getMethods())
      if (method.getName().equals("counters")) counters = method;
      else if (method.getName().equals("addedCounters")) addedCounters = method;
  }

  public static void main(String[] words) throws IOException, ReflectiveOperationException {
    System.setOut(System.err); // standard output carries the replies
    DataInputStream requests = new DataInputStream(System.in);
    Host host = new Host(words);
    while (true) host.serve(requests.readLong());
  }

  private static long compilerMilliseconds() {
    return COMPILER == null ? 0 : COMPILER.getTotalCompilationTime();
  }

  private static long collectorMilliseconds() {
    long total = 0;
    for (var collector : COLLECTORS) total += collector.getCollectionTime();
    return total;
  }

  /** Says whether the run ended well, and printed what the first one did. */
  private boolean runOnce() throws ReflectiveOperationException {
    output.reset();
    status = (Integer) entry.invoke(null, parameters);
    if (firstOutput == null) firstOutput = output.toByteArray();
    return status == 0 && output.holds(firstOutput);
  }

  private void writeAddedCounters() throws IOException, ReflectiveOperationException {
    Map<?, ?> added = addedCounters == null ? Map.of() : (Map<?, ?>) addedCounters.invoke(null);
    replies.writeLong(added.size());
    for (var counter : added.entrySet()) {
      String name = (String) counter.getKey();
      replies.writeLong(name.length());
      replies.writeBytes(name);
      replies.writeLong((Long) counter.getValue());
    }
  }

  private void serve(long runs) throws IOException, ReflectiveOperationException {
    long compiling = compilerMilliseconds(), collecting = collectorMilliseconds();
    long allocated = THREADS.getCurrentThreadAllocatedBytes();
    while (runs > 0 && runOnce()) runs--;
    allocated = THREADS.getCurrentThreadAllocatedBytes() - allocated;
    replies.writeLong(status);
    replies.writeLong(allocated);
    replies.writeLong(compilerMilliseconds() - compiling);
    replies.writeLong(collectorMilliseconds() - collecting);
    long[] values = counters == null ? new long[0] : (long[]) counters.invoke(null);
    replies.writeLong(values.length);
    for (long value : values) replies.writeLong(value);
    writeAddedCounters();
    replies.writeLong(output.size());
    output.writeTo(replies);
    replies.flush();
  }
}
