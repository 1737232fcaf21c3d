package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.kernel.Archive;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.walkers.Bundle;
import org.sojourn.sampler.walkers.LaneModel;
import org.sojourn.stats.lanes.LaneEstimator;

/** A chain of sixteen walkers. */
final class BundleChain extends Chain {
  private final Bundle bundle;
  private final Best best;
  private @Nullable LaneEstimator estimator;

  BundleChain(Plan plan, int index, LaneModel model) {
    super(plan, index);
    bundle =
        new Bundle(
            model,
            plan.method.kind(),
            plan.kernel,
            random,
            walker ->
                walker == 0
                    ? Dispersal.start(plan.request, index, random)
                    : Dispersal.scattered(model, walker, random));
    best = new Best(model.size());
  }

  @Override
  void burn(long steps) {
    for (long step = 0; step < steps; step++) {
      bundle.sweep();
    }
  }

  @Override
  void endBurnIn() {
    bundle.redrawPoints();
  }

  @Override
  void startMeasuring() {
    estimator =
        new LaneEstimator(
            bundle,
            plan.target.layout(),
            List.copyOf(plan.options.functions.values()),
            plan.expectedSteps(),
            plan.options.batch);
  }

  @Override
  void measure(long steps) {
    for (long step = 0; step < steps; step++) {
      bundle.sweep();
      measured().add();
      for (int walker = 0; walker < Bundle.WALKERS; walker++) {
        if (best.accepts(bundle.energy(walker))) {
          bundle.read(walker, best.counts());
        }
      }
      if (recorder != null) {
        recorder.read(bundle);
      }
    }
  }

  @Override
  LaneEstimator measured() {
    return requireNonNull(estimator);
  }

  @Override
  Best best() {
    return best;
  }

  @Override
  int[] counts() {
    int[] counts = new int[bundle.model().size()];
    bundle.read(0, counts);
    return counts;
  }

  @Override
  void transferMotion(Archive archive) {
    bundle.transfer(archive);
  }
}
