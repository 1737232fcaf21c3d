package org.sojourn.bench.measure;

import java.util.function.DoubleSupplier;
import org.sojourn.bench.Case;

/** One of those that take turns: a case, and its work in some build. */
public record Side(Case benchmark, DoubleSupplier work) {
  public static Side of(Build.Loaded build, Case benchmark) {
    return new Side(benchmark, build.work(benchmark));
  }
}
