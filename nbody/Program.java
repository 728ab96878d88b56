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
        "36:../jvm/benchmarks/programs/nbody.mvs8:0 41 43 8:0 41 63 8:0 44 53 7:0 44 9 8:0 53 29 8:"
        + "0 53 49 8:0 56 40 8:0 56 71 8:0 56 13 8:0 57 39 8:0 57 70 8:0 57 13 8:0 64 37 8:0 64 63 8:"
        + "0 64 11 8:0 74 19 8:0 78 41 8:0 79 38 2:1 ");
  }
}

final class Functions0 {
  static double main_0() {
    double v0 = 0.0 * 365.24000000000001;
    double v1 = 0.0 * 365.24000000000001;
    double v2 = 0.0 * 365.24000000000001;
    double v5 = 1.0 * ((4.0 * 3.1415926535897931) * 3.1415926535897931);
    double v6 = 0.0016600766427440369 * 365.24000000000001;
    double v7 = 0.0076990111841974043 * 365.24000000000001;
    double v8 = (-6.9046001697206302e-05) * 365.24000000000001;
    double v11 = 0.00095479193842432661 * ((4.0 * 3.1415926535897931) * 3.1415926535897931);
    double v12 = (-0.0027674251072686241) * 365.24000000000001;
    double v13 = 0.0049985280123491724 * 365.24000000000001;
    double v14 = 2.3041729757376393e-05 * 365.24000000000001;
    double v17 = 0.00028588598066613081 * ((4.0 * 3.1415926535897931) * 3.1415926535897931);
    double v18 = 0.0029646013756476162 * 365.24000000000001;
    double v19 = 0.0023784717395948095 * 365.24000000000001;
    double v20 = (-2.9658956854023756e-05) * 365.24000000000001;
    double v23 = 4.366244043351563e-05 * ((4.0 * 3.1415926535897931) * 3.1415926535897931);
    double v24 = 0.0026806777249038932 * 365.24000000000001;
    double v25 = 0.001628241700382423 * 365.24000000000001;
    double v26 = (-9.5159225451971587e-05) * 365.24000000000001;
    double v29 = 5.1513890204661145e-05 * ((4.0 * 3.1415926535897931) * 3.1415926535897931);
    Buffer v30 = Buffer.makeLocal(Constants0.c0, 5);
    v30.doubles[0] = 0.0;
    v30.doubles[1] = 0.0;
    v30.doubles[2] = 0.0;
    v30.doubles[3] = v0;
    v30.doubles[4] = v1;
    v30.doubles[5] = v2;
    v30.doubles[6] = v5;
    v30.doubles[1 * 7] = 4.8414314424647209;
    v30.doubles[1 * 7 + 1] = (-1.1603200440274284);
    v30.doubles[1 * 7 + 2] = (-0.10362204447112311);
    v30.doubles[1 * 7 + 3] = v6;
    v30.doubles[1 * 7 + 4] = v7;
    v30.doubles[1 * 7 + 5] = v8;
    v30.doubles[1 * 7 + 6] = v11;
    v30.doubles[2 * 7] = 8.3433667182445799;
    v30.doubles[2 * 7 + 1] = 4.1247985641243048;
    v30.doubles[2 * 7 + 2] = (-0.40352341711432138);
    v30.doubles[2 * 7 + 3] = v12;
    v30.doubles[2 * 7 + 4] = v13;
    v30.doubles[2 * 7 + 5] = v14;
    v30.doubles[2 * 7 + 6] = v17;
    v30.doubles[3 * 7] = 12.894369562139131;
    v30.doubles[3 * 7 + 1] = (-15.111151401698631);
    v30.doubles[3 * 7 + 2] = (-0.22330757889265573);
    v30.doubles[3 * 7 + 3] = v18;
    v30.doubles[3 * 7 + 4] = v19;
    v30.doubles[3 * 7 + 5] = v20;
    v30.doubles[3 * 7 + 6] = v23;
    v30.doubles[4 * 7] = 15.379697114850917;
    v30.doubles[4 * 7 + 1] = (-25.919314609987964);
    v30.doubles[4 * 7 + 2] = 0.17925877295037118;
    v30.doubles[4 * 7 + 3] = v24;
    v30.doubles[4 * 7 + 4] = v25;
    v30.doubles[4 * 7 + 5] = v26;
    v30.doubles[4 * 7 + 6] = v29;
    Buffer bodies_31 = null;
    bodies_31 = v30;
    double momentum_32 = 0.0;
    double momentum_33 = 0.0;
    double momentum_34 = 0.0;
    momentum_32 = 0.0;
    momentum_33 = 0.0;
    momentum_34 = 0.0;
    long i_35 = 0L;
    i_35 = 0L;
    while (true) {
      if (!(i_35 < ((long) bodies_31.count))) break;
      double v39 = momentum_32;
      double v40 = momentum_33;
      double v41 = momentum_34;
      long v42 = i_35;
      Builtins.checkIndex(v42, bodies_31.count, 1);
      int v44 = ((int) v42) * 7;
      double v45 = bodies_31.doubles[v44 + 3];
      double v46 = bodies_31.doubles[v44 + 4];
      double v47 = bodies_31.doubles[v44 + 5];
      long v48 = i_35;
      Builtins.checkIndex(v48, bodies_31.count, 2);
      double v51 = bodies_31.doubles[(((int) v48) * 7) + 6];
      double v52 = v45 * v51;
      double v53 = v46 * v51;
      double v54 = v47 * v51;
      double v55 = v39 + v52;
      double v56 = v40 + v53;
      double v57 = v41 + v54;
      momentum_32 = v55;
      momentum_33 = v56;
      momentum_34 = v57;
      i_35 = i_35 + 1L;
    }
    double v60 = momentum_32;
    double v61 = momentum_33;
    double v62 = momentum_34;
    Builtins.checkIndex(0L, bodies_31.count, 3);
    double v64 = (-1.0) / bodies_31.doubles[6];
    double v65 = v60 * v64;
    double v66 = v61 * v64;
    double v67 = v62 * v64;
    Builtins.checkIndex(0L, bodies_31.count, 4);
    bodies_31.doubles[3] = v65;
    bodies_31.doubles[4] = v66;
    bodies_31.doubles[5] = v67;
    Buffer v68 = bodies_31;
    Buffer bodies_69 = null;
    bodies_69 = v68;
    long v70 = Builtins.input(0L, 500000L);
    long steps_71 = 0L;
    steps_71 = v70;
    while (true) {
      if (!(steps_71 > 0L)) break;
      long i_74 = 0L;
      i_74 = 0L;
      while (true) {
        if (!(i_74 < ((long) bodies_69.count))) break;
        long v79 = i_74 + 1L;
        long j_80 = 0L;
        j_80 = v79;
        long v81 = 0L;
        v81 = 0L;
        long v82 = j_80;
        long v85 = ((long) bodies_69.count) + (-1L);
        if ((v85 - v82) + Long.MIN_VALUE < 2147483648L + Long.MIN_VALUE) {
          if ((1L + (-1L)) + Long.MIN_VALUE < 2147483648L + Long.MIN_VALUE) {
            if ((v82 + 2305843009213693952L) + Long.MIN_VALUE < 4611686018427387904L + Long.MIN_VALUE) {
              if (i_74 + Long.MIN_VALUE < ((long) bodies_69.count) + Long.MIN_VALUE) {
                long v95 = (long) bodies_69.count;
                if (v82 + Long.MIN_VALUE < v95 + Long.MIN_VALUE) {
                  if (v85 + Long.MIN_VALUE < v95 + Long.MIN_VALUE) {
                    if ((((v82 + 1L) - v82) + 2147483648L) + Long.MIN_VALUE < 4294967296L + Long.MIN_VALUE) {
                      v81 = 1L;
                    }
                  }
                }
              }
            }
          }
        }
        if (v81 != 0L) {
          while (true) {
            if (!(j_80 < ((long) bodies_69.count))) break;
            int v109 = ((int) i_74) * 7;
            double v110 = bodies_69.doubles[v109];
            double v111 = bodies_69.doubles[v109 + 1];
            double v112 = bodies_69.doubles[v109 + 2];
            int v115 = ((int) j_80) * 7;
            double v116 = bodies_69.doubles[v115];
            double v117 = bodies_69.doubles[v115 + 1];
            double v118 = bodies_69.doubles[v115 + 2];
            double v119 = v110 - v116;
            double v120 = v111 - v117;
            double v121 = v112 - v118;
            double v126 = ((v119 * v119) + (v120 * v120)) + (v121 * v121);
            double v129 = 0.01 / (v126 * Math.sqrt(v126));
            long v130 = i_74;
            int v133 = ((int) i_74) * 7;
            double v134 = bodies_69.doubles[v133 + 3];
            double v135 = bodies_69.doubles[v133 + 4];
            double v136 = bodies_69.doubles[v133 + 5];
            double v141 = bodies_69.doubles[(((int) j_80) * 7) + 6] * v129;
            double v142 = v119 * v141;
            double v143 = v120 * v141;
            double v144 = v121 * v141;
            double v145 = v134 - v142;
            double v146 = v135 - v143;
            double v147 = v136 - v144;
            int v149 = ((int) v130) * 7;
            bodies_69.doubles[v149 + 3] = v145;
            bodies_69.doubles[v149 + 4] = v146;
            bodies_69.doubles[v149 + 5] = v147;
            long v150 = j_80;
            int v153 = ((int) j_80) * 7;
            double v154 = bodies_69.doubles[v153 + 3];
            double v155 = bodies_69.doubles[v153 + 4];
            double v156 = bodies_69.doubles[v153 + 5];
            double v161 = bodies_69.doubles[(((int) i_74) * 7) + 6] * v129;
            double v162 = v119 * v161;
            double v163 = v120 * v161;
            double v164 = v121 * v161;
            double v165 = v154 + v162;
            double v166 = v155 + v163;
            double v167 = v156 + v164;
            int v169 = ((int) v150) * 7;
            bodies_69.doubles[v169 + 3] = v165;
            bodies_69.doubles[v169 + 4] = v166;
            bodies_69.doubles[v169 + 5] = v167;
            j_80 = j_80 + 1L;
          }
        } else {
          while (true) {
            if (!(j_80 < ((long) bodies_69.count))) break;
            long v175 = i_74;
            Builtins.checkIndex(v175, bodies_69.count, 5);
            int v177 = ((int) v175) * 7;
            double v178 = bodies_69.doubles[v177];
            double v179 = bodies_69.doubles[v177 + 1];
            double v180 = bodies_69.doubles[v177 + 2];
            long v181 = j_80;
            Builtins.checkIndex(v181, bodies_69.count, 6);
            int v183 = ((int) v181) * 7;
            double v184 = bodies_69.doubles[v183];
            double v185 = bodies_69.doubles[v183 + 1];
            double v186 = bodies_69.doubles[v183 + 2];
            double v187 = v178 - v184;
            double v188 = v179 - v185;
            double v189 = v180 - v186;
            double v194 = ((v187 * v187) + (v188 * v188)) + (v189 * v189);
            double v197 = 0.01 / (v194 * Math.sqrt(v194));
            long v198 = i_74;
            long v199 = i_74;
            Builtins.checkIndex(v199, bodies_69.count, 7);
            int v201 = ((int) v199) * 7;
            double v202 = bodies_69.doubles[v201 + 3];
            double v203 = bodies_69.doubles[v201 + 4];
            double v204 = bodies_69.doubles[v201 + 5];
            long v205 = j_80;
            Builtins.checkIndex(v205, bodies_69.count, 8);
            double v209 = bodies_69.doubles[(((int) v205) * 7) + 6] * v197;
            double v210 = v187 * v209;
            double v211 = v188 * v209;
            double v212 = v189 * v209;
            double v213 = v202 - v210;
            double v214 = v203 - v211;
            double v215 = v204 - v212;
            Builtins.checkIndex(v198, bodies_69.count, 9);
            int v217 = ((int) v198) * 7;
            bodies_69.doubles[v217 + 3] = v213;
            bodies_69.doubles[v217 + 4] = v214;
            bodies_69.doubles[v217 + 5] = v215;
            long v218 = j_80;
            long v219 = j_80;
            Builtins.checkIndex(v219, bodies_69.count, 10);
            int v221 = ((int) v219) * 7;
            double v222 = bodies_69.doubles[v221 + 3];
            double v223 = bodies_69.doubles[v221 + 4];
            double v224 = bodies_69.doubles[v221 + 5];
            long v225 = i_74;
            Builtins.checkIndex(v225, bodies_69.count, 11);
            double v229 = bodies_69.doubles[(((int) v225) * 7) + 6] * v197;
            double v230 = v187 * v229;
            double v231 = v188 * v229;
            double v232 = v189 * v229;
            double v233 = v222 + v230;
            double v234 = v223 + v231;
            double v235 = v224 + v232;
            Builtins.checkIndex(v218, bodies_69.count, 12);
            int v237 = ((int) v218) * 7;
            bodies_69.doubles[v237 + 3] = v233;
            bodies_69.doubles[v237 + 4] = v234;
            bodies_69.doubles[v237 + 5] = v235;
            j_80 = j_80 + 1L;
          }
        }
        i_74 = i_74 + 1L;
      }
      i_74 = 0L;
      while (true) {
        if (!(i_74 < ((long) bodies_69.count))) break;
        long v245 = i_74;
        long v246 = i_74;
        Builtins.checkIndex(v246, bodies_69.count, 13);
        int v248 = ((int) v246) * 7;
        double v249 = bodies_69.doubles[v248];
        double v250 = bodies_69.doubles[v248 + 1];
        double v251 = bodies_69.doubles[v248 + 2];
        long v252 = i_74;
        Builtins.checkIndex(v252, bodies_69.count, 14);
        int v254 = ((int) v252) * 7;
        double v255 = bodies_69.doubles[v254 + 3];
        double v256 = bodies_69.doubles[v254 + 4];
        double v257 = bodies_69.doubles[v254 + 5];
        double v258 = v255 * 0.01;
        double v259 = v256 * 0.01;
        double v260 = v257 * 0.01;
        double v261 = v249 + v258;
        double v262 = v250 + v259;
        double v263 = v251 + v260;
        Builtins.checkIndex(v245, bodies_69.count, 15);
        int v265 = ((int) v245) * 7;
        bodies_69.doubles[v265] = v261;
        bodies_69.doubles[v265 + 1] = v262;
        bodies_69.doubles[v265 + 2] = v263;
        i_74 = i_74 + 1L;
      }
      steps_71 = steps_71 - 1L;
    }
    Buffer v270 = bodies_69;
    double total_271 = 0.0;
    total_271 = 0.0;
    long i_272 = 0L;
    i_272 = 0L;
    while (true) {
      if (!(i_272 < ((long) v270.count))) break;
      long v276 = i_272;
      Builtins.checkIndex(v276, v270.count, 16);
      int v278 = ((int) v276) * 7;
      double v279 = v270.doubles[v278];
      double v280 = v270.doubles[v278 + 1];
      double v281 = v270.doubles[v278 + 2];
      double v282 = v270.doubles[v278 + 3];
      double v283 = v270.doubles[v278 + 4];
      double v284 = v270.doubles[v278 + 5];
      double v285 = v270.doubles[v278 + 6];
      total_271 = total_271 + ((0.5 * v285) * (((v282 * v282) + (v283 * v283)) + (v284 * v284)));
      long v296 = i_272 + 1L;
      long j_297 = 0L;
      j_297 = v296;
      while (true) {
        if (!(j_297 < ((long) v270.count))) break;
        long v301 = j_297;
        Builtins.checkIndex(v301, v270.count, 17);
        int v303 = ((int) v301) * 7;
        double v304 = v270.doubles[v303];
        double v305 = v270.doubles[v303 + 1];
        double v306 = v270.doubles[v303 + 2];
        double v307 = v279 - v304;
        double v308 = v280 - v305;
        double v309 = v281 - v306;
        double v310 = total_271;
        long v311 = j_297;
        Builtins.checkIndex(v311, v270.count, 18);
        total_271 = v310 - ((v285 * v270.doubles[(((int) v311) * 7) + 6]) / Math.sqrt(((v307 * v307) + (v308 * v308)) + (v309 * v309)));
        j_297 = j_297 + 1L;
      }
      i_272 = i_272 + 1L;
    }
    double v328 = total_271;
    v270.release();
    return v328;
  }

  static void entry() {
    double v0 = main_0();
    double[] v1 = new double[1];
    v1[0] = v0;
    new Cursor(new Storage(null, v1, null)).printLine(19);
  }
}

class Code {
}

final class Constants0 {
  static final Shape c0 = new Shape(Shape.Kind.ARRAY, 0, 7, 0, 56);
}

final class Transfer {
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
