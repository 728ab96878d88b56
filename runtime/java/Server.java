import java.io.*;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/**
 * Compiles and runs one program after another for `mvsl verify`, since starting javac takes far
 * longer than a warm one does. tools/verify/jvm_server.c has the other side. A request is a byte
 * and its operands, and a reply is a status and two texts. A text follows its length.
 */
final class Server {
  private static final int COMPILE = 0, OUT_OF_TIME = -2, MOST_OUTPUT = 64 << 20;

  private final DataInputStream requests = new DataInputStream(new BufferedInputStream(System.in));
  private final DataOutputStream replies = new DataOutputStream(System.out);
  private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
  private final JavaFileManager files = compiler.getStandardFileManager(null, null, null);
  /** The classes of each variant of the runtime, by its source. */
  private final Map<String, Map<String, ClassFile>> runtimes = new HashMap<>();
  private Class<?> program;

  public static void main(String[] words) throws Exception {
    Server server = new Server();
    server.reply(0, new byte[0], new byte[0]);
    for (int request; (request = server.requests.read()) >= 0; ) {
      if (request == COMPILE) server.compile();
      else server.run();
    }
  }

  private void reply(int status, byte[] output, byte[] errors) throws IOException {
    replies.writeLong(status);
    for (byte[] text : List.of(output, errors)) {
      replies.writeLong(text.length);
      replies.write(text);
    }
    replies.flush();
  }

  private String readText() throws IOException {
    return new String(requests.readNBytes((int) requests.readLong()), StandardCharsets.ISO_8859_1);
  }

  private static final class ClassFile extends SimpleJavaFileObject {
    final String name;
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    ClassFile(String name) {
      super(URI.create("memory:///" + name + ".class"), Kind.CLASS);
      this.name = name;
    }

    @Override
    public OutputStream openOutputStream() { return bytes; }

    @Override
    public InputStream openInputStream() { return new ByteArrayInputStream(bytes.toByteArray()); }
  }

  /** Gives the known classes and those of the source, or null after writing why not. */
  private Map<String, ClassFile> javac(String source, Map<String, ClassFile> known, Writer log) {
    Map<String, ClassFile> classes = new HashMap<>(known);
    var memory = new ForwardingJavaFileManager<>(files) {
      @Override
      public Iterable<JavaFileObject> list(
          Location where, String in, Set<JavaFileObject.Kind> kinds, boolean recurses)
          throws IOException {
        if (where != StandardLocation.CLASS_PATH) return super.list(where, in, kinds, recurses);
        return in.isEmpty() ? List.copyOf(known.values()) : List.of();
      }

      @Override
      public String inferBinaryName(Location where, JavaFileObject file) {
        return file instanceof ClassFile ours ? ours.name : super.inferBinaryName(where, file);
      }

      @Override
      public JavaFileObject getJavaFileForOutput(
          Location where, String name, JavaFileObject.Kind kind, FileObject sibling) {
        classes.put(name, new ClassFile(name));
        return classes.get(name);
      }
    };
    URI name = URI.create("memory:///Program.java");
    var unit = new SimpleJavaFileObject(name, JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoresErrors) { return source; }
    };
    List<String> flags = List.of(
        "-proc:none", "-Xlint:none", "-g:none", "-XDstringConcat=inline", "--limit-modules=java.base");
    return compiler.getTask(log, memory, null, flags, null, List.of(unit)).call() ? classes : null;
  }

  /** Takes the source of the runtime and that of the program. */
  private void compile() throws IOException, ClassNotFoundException {
    StringWriter log = new StringWriter();
    var runtime = runtimes.computeIfAbsent(readText(), source -> javac(source, Map.of(), log));
    String source = readText();
    var classes = runtime == null ? null : javac(source, runtime, log);
    if (classes != null) {
      program = new ClassLoader(null) {
        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
          if (!classes.containsKey(name)) throw new ClassNotFoundException(name);
          byte[] bytes = classes.get(name).bytes.toByteArray();
          return defineClass(name, bytes, 0, bytes.length);
        }
      }.loadClass("Program");
    }
    reply(classes == null ? 1 : 0, new byte[0], log.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static final class Capture extends ByteArrayOutputStream {
    @Override
    public void write(byte[] bytes, int at, int length) {
      super.write(bytes, at, Math.min(length, MOST_OUTPUT + 1 - size()));
    }
  }

  /** Takes nanoseconds of processor time and the arguments. The counters follow the reply. */
  private void run() throws Exception {
    long allowed = requests.readLong();
    long[] arguments = new long[(int) requests.readLong()];
    for (int i = 0; i < arguments.length; i++) arguments[i] = requests.readLong();
    Capture output = new Capture(), errors = new Capture();
    var entry = program.getMethod("run", long[].class, OutputStream.class, OutputStream.class);
    int[] status = {-1};
    Runnable task = () -> {
      try {
        status[0] = (Integer) entry.invoke(null, arguments, output, errors);
      } catch (ReflectiveOperationException | LinkageError error) {
        error.printStackTrace(new PrintStream(errors, true));
      }
    };
    Thread thread = new Thread(null, task, "mvsl", program.getField("STACK_BYTES").getLong(null));
    thread.start();
    for (thread.join(50); thread.isAlive(); thread.join(50)) {
      if (ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()) <= allowed) continue;
      // Nothing else ends a thread.
      reply(OUT_OF_TIME, new byte[0], new byte[0]);
      Runtime.getRuntime().halt(0);
    }
    reply(status[0], output.toByteArray(), errors.toByteArray());
    for (long value : (long[]) program.getMethod("counters").invoke(null)) replies.writeLong(value);
    replies.flush();
  }
}
