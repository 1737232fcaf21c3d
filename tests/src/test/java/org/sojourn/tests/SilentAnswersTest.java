package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.formats.data.DataTable;

/** The cases of ../shared/silent that once gave a wrong answer with no warning. */
class SilentAnswersTest {
  @ParameterizedTest
  @CsvSource({
    "sk12-pinned.coo, --temper on --log-z, /log_z, 100000016.108, 0.05",
    "sk12-offset.coo, --temper on --steps 20k, /mean/3, 0.113, 0.02",
    "edges-indexed.csv, --vartype spin, /log_z, 5.339, 0.001",
    "edges-keyed.csv, --vartype spin, /log_z, 5.339, 0.001",
    "edges-bare.txt, --vartype spin --format edges, /log_z, 5.339, 0.001",
    "agrum.uai, --seed 1, /mean/1, 0.71, 0.001",
    "intervals.bif, --seed 1, /mean/1, 0.38, 1e-9",
    "spaced-name.bif, --seed 1, /mean/1, 0.38, 1e-9",
    "signs.bif, --clamp a=>=5, /mean/1, 0.9, 1e-9",
    "bsr.npz, --vartype spin, /dimension, 6, 0",
    "dia6000.npz, --vartype spin --steps 10, /dimension, 6000, 0"
  })
  void eachModelGivesItsValue(
      String file, String flags, String key, double value, double tolerance) {
    assertThat(
            Cli.of("sample", Cli.shared("silent/" + file), "--json", flags)
                .json()
                .at(key)
                .asDouble())
        .isCloseTo(value, within(tolerance));
  }

  @Test
  void statesAreShownByNameAndARowOfZerosIsWarnedOf() {
    assertThat(Cli.of("sample", Cli.shared("silent/zero-row.bif")).succeeded().out())
        .contains("a = 3", "b = yes", "does not sum to 1");
  }

  @Test
  void physNoiseIsLeftOutAndNamed() {
    DataTable table = DataTable.ofSpikes(Cli.shared("silent/phy"), 0.02, true);
    assertThat(table.labels()).containsExactly("0", "1", "3");
    assertThat(table.description()).contains("noise left out");
  }
}
