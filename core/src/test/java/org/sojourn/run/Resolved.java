package org.sojourn.run;

import org.sojourn.plan.Settings;
import org.sojourn.target.Target;

/** Gives the tests of other packages the settings that a run would have. */
public final class Resolved {
  private Resolved() {}

  public static Settings settings(Target target, Options options) {
    return new Resolver(target, options).settings();
  }
}
