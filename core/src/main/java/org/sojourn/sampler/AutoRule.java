package org.sojourn.sampler;

import org.sojourn.target.Density;
import org.sojourn.target.FactorDensity;

/** The rule behind {@link SamplerKind#AUTO}. docs/performance.md has the measurements. */
final class AutoRule {
  private AutoRule() {}

  static SamplerKind choose(Density density) {
    if (density instanceof FactorDensity graph) {
      return graph.elimination().isAffordable() ? SamplerKind.ELIMINATION : SamplerKind.GIBBS;
    }
    return SamplerKind.SCAN;
  }
}
