package org.sojourn.verdict;

import org.sojourn.engine.Engine;
import org.sojourn.sampler.SamplerKind;

/** What a warning tells the user to try. */
final class Remedy {
  private Remedy() {}

  /** As a clause, for a run that has not weighed its modes. */
  static String forModes(Summary summary) {
    Engine engine = summary.engine;
    SamplerKind sampler = engine.method().sampler();
    if (summary.subsets != null
        && engine.motion() == Engine.Motion.LOCAL
        && sampler != SamplerKind.POINT) {
      return "use the point sampler";
    }
    if (sampler == SamplerKind.BLOCK && summary.sampling.plan.target().density().sites() == null) {
      return "use auto, which can take the ladder";
    }
    return engine.motion() == Engine.Motion.TEMPERED
        ? "give the ladder more seconds or rungs"
        : "use the ladder (--temper on)";
  }
}
