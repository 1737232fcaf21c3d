package org.sojourn.ladder;

import org.sojourn.density.Layout;
import org.sojourn.density.Reference;

/**
 * A factor graph, from its {@link Reference}, which the first rung draws exactly. The other tables
 * come in by the power b. Each zero among them weighs (1 − b)⁴, so only the target forbids it. A
 * snapshot holds the sites' values.
 */
abstract class GraphPath implements Tempering {
  private static final double ZERO_POWER = 4;

  final Layout layout;
  final Reference reference;

  GraphPath(Layout layout, Reference reference) {
    this.layout = layout;
    this.reference = reference;
  }

  @Override
  public double logActivity(double b) {
    return ZERO_POWER * Math.log1p(-b);
  }

  @Override
  public double logZOfReference() {
    return reference.logZ();
  }

  @Override
  public int[] snapshotNear(int[] counts, boolean first) {
    int[] values = new int[layout.size()];
    layout.read(counts, values);
    return values;
  }
}
