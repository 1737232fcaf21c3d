package org.sojourn.bench.jobs;

import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import org.sojourn.bench.Case;
import org.sojourn.bench.Workloads;

/**
 * Gives a build's work for the name of a case and the build's checkout. Builds share no class but
 * the JDK's, so it speaks in those alone.
 */
public final class Entry implements BiFunction<String, Path, DoubleSupplier> {
  @Override
  public DoubleSupplier apply(String name, Path home) {
    String[] words = name.split(" ", -1);
    return Jobs.has(words[0])
        ? Jobs.create(
            words[0], words[1], Integer.parseInt(words[2]), Double.parseDouble(words[3]), home)
        : Loops.create(name);
  }

  /** Apart, so that a job needs none of the build's own benchmarks, which differ by release. */
  private static final class Loops {
    static DoubleSupplier create(String name) {
      return Workloads.create(Case.parse(name))::run;
    }
  }
}
