// The twin of queens.mvs. One board serves all rounds, and its flags are booleans.
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

final class Program {
  private final boolean[] freeRows, freeRising, freeFalling;
  private final int[] columns;

  private Program(int n) {
    freeRows = new boolean[n];
    freeRising = new boolean[2 * n];
    freeFalling = new boolean[2 * n];
    columns = new int[n];
    clear();
  }

  private void clear() {
    Arrays.fill(freeRows, true);
    Arrays.fill(freeRising, true);
    Arrays.fill(freeFalling, true);
    Arrays.fill(columns, -1);
  }

  private boolean place(int column) {
    boolean[] rows = freeRows, rising = freeRising, falling = freeFalling;
    int n = rows.length;
    if (column == n) return true;
    for (int row = 0; row < n; row++) {
      int up = column + row, down = column - row + n - 1;
      if (!rows[row] || !rising[up] || !falling[down]) continue;
      columns[row] = column;
      rows[row] = rising[up] = falling[down] = false;
      if (place(column + 1)) return true;
      rows[row] = rising[up] = falling[down] = true;
    }
    return false;
  }

  static int run(long[] arguments, OutputStream output, OutputStream errors) throws IOException {
    Program board = new Program(arguments.length > 0 ? (int) arguments[0] : 20);
    long solved = 0;
    for (long rounds = arguments.length > 1 ? arguments[1] : 2; rounds > 0; rounds--) {
      board.clear();
      if (board.place(0)) solved++;
    }
    output.write((Arrays.toString(board.columns) + "\n" + solved + "\n").getBytes());
    return 0;
  }
}
