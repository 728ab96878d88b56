// The twin of permute.mvs. The count of calls is a result, so it stays in a register.
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

final class Program {
  private static void swap(long[] items, int i, int j) {
    long held = items[i];
    items[i] = items[j];
    items[j] = held;
  }

  private static long permute(long[] items, int n) {
    if (n == 0) return 1;
    int last = n - 1;
    long calls = 1 + permute(items, last);
    for (int i = last; i >= 0; i--) {
      swap(items, last, i);
      calls += permute(items, last);
      swap(items, last, i);
    }
    return calls;
  }

  static int run(long[] arguments, OutputStream output, OutputStream errors) throws IOException {
    long[] items = new long[arguments.length > 0 ? (int) arguments[0] : 9];
    for (int i = 0; i < items.length; i++) items[i] = i;
    long calls = permute(items, items.length);
    output.write((Arrays.toString(items) + "\n" + calls + "\n").getBytes());
    return 0;
  }
}
