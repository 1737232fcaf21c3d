package org.sojourn.density;

import org.sojourn.kernel.arrays.Branchless;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.kernel.select.SumTree;

/** Rates for any target: a jump recomputes the ones it touched, and a sum tree selects. */
public final class TreeRates implements Rates {
  private final State state;
  private final Rule rule;
  private final int[] counts;
  private final SumTree tree;
  private final int[] touched;

  public TreeRates(State state, Rule rule) {
    this.state = state;
    this.rule = rule;
    counts = state.counts();
    tree = new SumTree(counts.length);
    touched = new int[counts.length];
    rebuild();
  }

  @Override
  public int[] counts() {
    return counts;
  }

  @Override
  public double total() {
    return tree.total();
  }

  @Override
  public double rate(int component) {
    return tree.get(component);
  }

  @Override
  public int select(double uniform) {
    return counts.length == 1 ? 0 : tree.select(uniform);
  }

  @Override
  public int direction(int component, Randomness random) {
    return 2 * Branchless.below(random.uniform() * tree.get(component), up(component)) - 1;
  }

  @Override
  public void jump(int component, int delta) {
    state.change(component, delta);
    int count = state.touched(component, touched);
    for (int k = 0; k < count; k++) {
      recompute(touched[k]);
    }
    tree.update(touched, count);
  }

  @Override
  public double energy() {
    return state.energy();
  }

  @Override
  public void refresh() {
    state.refresh();
    rebuild();
  }

  private void rebuild() {
    for (int i = 0; i < counts.length; i++) {
      recompute(i);
    }
    tree.rebuild();
  }

  private double up(int i) {
    return rule.up(state.ratio(i, counts[i]), counts[i]);
  }

  private void recompute(int i) {
    double rate = up(i);
    if (rule != Rule.ARRIVALS && counts[i] > 0) {
      rate += rule.down(rule.isZanella() ? state.ratio(i, counts[i] - 1) : 1, counts[i]);
    }
    tree.set(i, rate);
  }
}
