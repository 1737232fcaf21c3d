package org.sojourn.density;

/** Colours a pairwise model's components so that no coupling joins two of one colour. */
public final class Colouring {
  private Colouring() {}

  /** Each component in turn takes the first colour that its earlier neighbours leave free. */
  public static int[] of(Pairwise model) {
    int[] colours = new int[model.dimension()];
    int[] seenBy = new int[colours.length + 1];
    for (int i = 0; i < colours.length; i++) {
      for (int k = 0; k < model.degree(i); k++) {
        if (model.neighbour(i, k) < i && model.coupling(i, k) != 0) {
          seenBy[colours[model.neighbour(i, k)]] = i + 1;
        }
      }
      while (seenBy[colours[i]] == i + 1) {
        colours[i]++;
      }
    }
    return colours;
  }
}
