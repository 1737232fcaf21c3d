package org.sojourn.density;

/** A state by its {@link Density#sites}, each of which moves straight to any of its states. */
public interface Categorical {
  /** Each site's number of states. */
  int[] states();

  /** The component that stands for a state, or a negative number if none does. */
  int component(int site, int state);

  /** Writes log f for each state of a site, up to a constant. */
  void conditional(int site, double[] logs);

  /** Moves a site to a state, where log f is higher by {@code gain}. */
  void set(int site, int state, double gain);
}
