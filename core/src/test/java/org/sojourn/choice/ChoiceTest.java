package org.sojourn.choice;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.sojourn.engine.Method;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.plan.Settings;
import org.sojourn.run.Options;
import org.sojourn.run.Resolved;
import org.sojourn.run.Temper;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Lattice;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

class ChoiceTest {
  private static Method chosen(Target target, Options options) {
    Settings settings = Resolved.settings(target, options.chains(2).steps(1000));
    try (Workers workers = new Workers(1)) {
      return new Choice(settings, new Forms(settings), workers).choose().method();
    }
  }

  private static String summary(Target target, Options options) {
    Method method = chosen(target, options);
    return method.engine() + " " + method.sampler().label() + " " + method.walkers();
  }

  @Test
  void aNarrowModelIsEliminatedUnlessWalkersOrALadderAreAskedFor() {
    Target small = PaperWeights.forSk(8).sk(0.3);
    assertThat(summary(small, new Options())).isEqualTo("EXACT elimination 1");
    assertThat(summary(small, new Options().walkers(1))).isEqualTo("ONE_WALKER scan 1");
    assertThat(summary(small, new Options().temper(Temper.ON))).isEqualTo("LADDER scan 16");
  }

  @Test
  void aWideModelGetsABundleUnlessItAveragesAFunctionOrNamesItsSampler() {
    Target wide = PaperWeights.forSk(60).sk(0.3);
    assertThat(summary(wide, new Options())).isEqualTo("BUNDLE scan 16");
    assertThat(summary(wide, new Options().average("first", y -> y[0])))
        .isEqualTo("ONE_WALKER scan 1");
    assertThat(summary(wide, new Options().sampler(SamplerKind.GIBBS)))
        .isEqualTo("ONE_WALKER gibbs 1");
  }

  @Test
  void pointsNeedThePointSamplerAndLargeCountsGetGibbs() {
    assertThat(
            summary(
                Target.poisson(2),
                new Options().points((chain, time, unit) -> {}).temper(Temper.OFF)))
        .isEqualTo("ONE_WALKER point 1");
    assertThat(summary(Target.poisson(500), new Options())).isEqualTo("ONE_WALKER gibbs 1");
  }

  @Test
  void aPilotThatDisagreesMovesTheRunToTheLadder() {
    Method method = chosen(PaperWeights.forSk(40).sk(4), new Options());
    assertThat(method.engine()).isEqualTo("LADDER");
    assertThat(method.notes()).anyMatch(note -> note.contains("disagreed"));
  }

  @Test
  void clustersAreTakenWhereTheyAreLargeAndNothingIsFrustrated() {
    Lattice lattice = Lattice.named("24x24x12");
    assertThat(summary(lattice.ising(Lattice.Couplings.FERRO, 1, 0).at(0.23), new Options()))
        .isEqualTo("ONE_WALKER cluster 1");
    assertThat(summary(lattice.ising(Lattice.Couplings.FERRO, 1, 0).at(-0.23), new Options()))
        .isEqualTo("ONE_WALKER cluster 1");
    assertThat(summary(lattice.ising(Lattice.Couplings.FERRO, 1, 0).at(0.1), new Options()))
        .isEqualTo("BUNDLE metropolis 64");
    assertThat(summary(lattice.ising(Lattice.Couplings.PM, 1, 0).at(0.6), new Options()))
        .isEqualTo("BUNDLE metropolis 64");
    assertThat(summary(lattice.ising(Lattice.Couplings.GAUSS, 1, 0).at(0.6), new Options()))
        .isEqualTo("BUNDLE scan 16");
  }
}
