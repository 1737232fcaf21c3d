package org.sojourn.study;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sojourn.formats.data.PublishedRuns;
import org.sojourn.formats.text.Input;
import org.sojourn.sampler.SamplerKind;

/** The authors' runs, by our names for their cells. */
public final class Published {
  private static final double JUMPS = 9e6;
  private static final Map<String, SamplerKind> THEIR_NAMES =
      Map.of(
          "birthdeath",
          SamplerKind.BIRTH_DEATH,
          "sqrt",
          SamplerKind.ZANELLA_SQRT,
          "metropolis",
          SamplerKind.ZANELLA_MIN,
          "barker",
          SamplerKind.ZANELLA_BARKER);

  private final Map<Cell, DoubleArrayList> runs = new HashMap<>();

  private Published() {}

  public static Published read(Path file) {
    List<PublishedRuns.Entry> entries = PublishedRuns.read(file);
    return Input.reading(
        file,
        () -> {
          Published published = new Published();
          for (PublishedRuns.Entry entry : entries) {
            SamplerKind theirs = THEIR_NAMES.get(entry.sampler());
            Cell cell =
                new Cell(
                    Design.modelNamed(entry.model()),
                    Design.rounded(entry.scale()),
                    theirs != null ? theirs : SamplerKind.named(entry.sampler()));
            published
                .runs
                .computeIfAbsent(cell, key -> new DoubleArrayList())
                .add(1000 * entry.ess() / JUMPS);
          }
          return published;
        });
  }

  /** A cell's ESS per 1,000 jumps. */
  Mean perThousand(Cell cell) {
    return Mean.of(runs.getOrDefault(cell, new DoubleArrayList()).doubleStream());
  }
}
