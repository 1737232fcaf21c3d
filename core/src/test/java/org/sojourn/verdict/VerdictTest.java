package org.sojourn.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sojourn.Finding;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Sampling;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.plan.Settings;
import org.sojourn.run.Options;
import org.sojourn.run.Resolved;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;
import org.sojourn.testing.Magnet;

class VerdictTest {
  private static List<String> warnings(
      Target target, Engines kind, SamplerKind sampler, long steps, double... rungs) {
    Settings settings = Resolved.settings(target, new Options().sampler(sampler).steps(steps));
    Engine engine =
        Engines.build(new Forms(settings), kind.method(sampler, 1, false).withRungs(rungs));
    try (Workers workers = new Workers(1)) {
      return Finding.texts(
          Verdict.judge(new Summary(new Sampling(Plan.of(settings, engine), workers).finish()))
              .findings(),
          true);
    }
  }

  @Test
  void aShortRunIsWarnedOfUnlessItsAnswerIsComputed() {
    Target easy = PaperWeights.forSk(5).sk(0.3);
    assertThat(warnings(easy, Engines.ONE_WALKER, SamplerKind.GIBBS, 20))
        .anyMatch(warning -> warning.contains("ESS"));
    assertThat(warnings(easy, Engines.ONE_WALKER, SamplerKind.GIBBS, 2000)).isEmpty();
    assertThat(warnings(easy, Engines.EXACT, SamplerKind.ELIMINATION, 20)).isEmpty();
  }

  @Test
  void chainsInDifferentModesAndALadderThatNeverSwapsAreWarnedOf() {
    Target magnet = new Magnet(30, 0.3, 0).target();
    assertThat(warnings(magnet, Engines.ONE_WALKER, SamplerKind.GIBBS, 500))
        .anyMatch(warning -> warning.contains("disagree"));
    assertThat(warnings(magnet, Engines.LADDER, SamplerKind.GIBBS, 500, 0, 1))
        .anyMatch(warning -> warning.contains("round trips"));
  }
}
