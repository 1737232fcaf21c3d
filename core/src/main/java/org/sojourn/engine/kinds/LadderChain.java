package org.sojourn.engine.kinds;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sojourn.archive.Archive;
import org.sojourn.engine.PathChain;
import org.sojourn.engine.Plan;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.ladder.Ladder;
import org.sojourn.sampler.Best;
import org.sojourn.sampler.Trajectory;
import org.sojourn.stats.Blocks;
import org.sojourn.stats.PairProducts;

/** A chain whose path is the top of a ladder. */
final class LadderChain extends PathChain {
  private final Ladder ladder;
  private @Nullable PairProducts products;

  LadderChain(Plan plan, int index, Randomness random, int[] counts, Ladder ladder) {
    super(plan, index, random, counts, ladder);
    this.ladder = ladder;
  }

  Ladder ladder() {
    return ladder;
  }

  @Override
  public void endBurnIn() {
    ladder.openLogbook();
  }

  @Override
  protected Consumer<Trajectory> follower() {
    int[] pairs = plan.engine().watchedPairs();
    if (pairs.length == 0) {
      return path -> {};
    }
    products = new PairProducts(pairs, counts(), plan.schedule().expectedSteps());
    return products::read;
  }

  @Override
  public Best best() {
    return ladder.best();
  }

  @Override
  public double lowestMeasured() {
    return ladder.logbook().lowestOnTop();
  }

  @Override
  public @Nullable Blocks pairProducts() {
    return products == null ? null : products.series.blocks();
  }

  @Override
  protected void transferObservers(Archive archive) {
    super.transferObservers(archive);
    if (products != null) {
      archive.section("pair products", () -> requireNonNull(products).series.transfer(archive));
    }
  }
}
