package org.sojourn.engine.kinds;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.engine.Chain;
import org.sojourn.engine.Dispersal;
import org.sojourn.engine.Plan;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.walkers.WalkerModel;
import org.sojourn.sampler.walkers.Walkers;
import org.sojourn.stats.observe.Moments;
import org.sojourn.stats.observe.Observables;
import org.sojourn.stats.observe.WalkerObserver;
import org.sojourn.stats.walkers.WalkerEstimator;

/** A chain of many walkers that sweep together. */
final class BundleChain extends Chain {
  private final Walkers bundle;
  private final Best best;
  private @Nullable WalkerObserver observer;
  private @Nullable WalkerEstimator estimator;

  BundleChain(Plan plan, int index, WalkerModel model) {
    super(plan, index, plan.settings().seeds().chain(index));
    bundle =
        model.start(
            plan.engine().method().sampler(),
            plan.settings().kernel(),
            random,
            walker ->
                walker == 0
                    ? Dispersal.start(plan.settings(), index, random)
                    : Dispersal.scattered(model, walker, random));
    best = new Best(model.size());
  }

  @Override
  public void burn(long steps) {
    for (long step = 0; step < steps; step++) {
      bundle.sweep();
    }
  }

  @Override
  public void endBurnIn() {
    bundle.endBurnIn();
  }

  @Override
  public void startMeasuring() {
    Observables wanted = plan.settings().outputs().observables();
    observer =
        wanted == null
            ? null
            : new WalkerObserver(
                wanted, plan.target().layout(), bundle, plan.schedule().expectedSteps());
    estimator =
        new WalkerEstimator(
            bundle,
            plan.target().layout(),
            plan.functions(),
            plan.schedule().expectedSteps(),
            plan.settings().outputs().batch().orElse(0));
  }

  @Override
  public void measure(long steps) {
    for (long step = 0; step < steps; step++) {
      bundle.sweep();
      measured().add();
      if (observer != null) {
        observer.add();
      }
      for (int walker = 0; walker < bundle.count(); walker++) {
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
  public WalkerEstimator measured() {
    return requireNonNull(estimator);
  }

  @Override
  public Best best() {
    return best;
  }

  @Override
  public int[] counts() {
    int[] counts = new int[bundle.model().size()];
    bundle.read(0, counts);
    return counts;
  }

  @Override
  public void transferMotion(Archive archive) {
    bundle.transfer(archive);
  }

  @Override
  public @Nullable Moments moments() {
    return observer == null ? null : observer.moments;
  }

  @Override
  protected void transferObservers(Archive archive) {
    if (observer != null) {
      archive.section("observables", () -> requireNonNull(observer).transfer(archive));
    }
  }
}
