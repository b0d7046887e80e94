// Plait's own output, to which a second loop over the same helper was added.
package clonenametaken;
public final class CloneNameTaken {
  static int t;
  static int h(int i) {
      t = i;
      return t;
  }

  /*@Keep("generated")*/
  private static int h$part0(plait.runtime.Loop.Part part, int[] tOwn, int i) {
      tOwn[0] = i; return tOwn[0];
  }
  static void first(int[] o) {
  /*@Keep("generated")*/
  fork: {
      if (o != null && o.length > 0) {
          final plait.runtime.Loop loop = new plait.runtime.Loop(o.length);
          loop.relaxed();
          if (loop.run(part -> {
              final int[] tOwn = {0};
              for (int i = part.from(), end = part.to(); i < end; i++) {
                  o[i] = h$part0(part, tOwn, i);
              }
              if (part.from() < part.to()) {
                  part.last(0, tOwn[0]);
              }
          })) {
              if (loop.hasLast(0)) {
                  CloneNameTaken.t = (int) loop.lastInteger(0);
              }
              break fork;
          }
      }
      for (int i = 0; i < o.length; i++) o[i] = h(i);
  } }
  static void second(int[] o) {
      for (int i = 0; i < o.length; i++) o[i] = h(-i);
  }
  public static void main(String[] x) {
      int[] out = new int[9];
      first(out);
      second(out);
      System.out.println(t + " " + java.util.Arrays.toString(out));
  }
}
