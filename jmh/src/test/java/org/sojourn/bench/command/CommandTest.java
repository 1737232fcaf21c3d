package org.sojourn.bench.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sojourn.InputException;
import org.sojourn.bench.Case;
import org.sojourn.bench.gate.Comparison;
import org.sojourn.bench.gate.Recorded;
import org.sojourn.bench.measure.Interval;
import org.sojourn.kernel.Kernels;

class CommandTest {
  private static List<String> named(String words) {
    return Matrix.named(List.of(words.split(" "))).stream().map(Case::name).toList();
  }

  @Test
  void wordsChooseTheGatesCasesOrSpellOutAnother() {
    assertThat(named("Point SK")).containsExactly("point sk 100 1 est");
    assertThat(named("elimination")).containsExactly("elimination graph 100 1");
    assertThat(named("point sk 1000 0.5 scalar")).containsExactly("point sk 1000 0.5 scalar");
    assertThat(named("metropolis neural")).containsExactly("metropolis neural 100 1");
    assertThatThrownBy(() -> named("pont")).hasMessageContaining("point sk 100 1 est");
    assertThatThrownBy(() -> named("point sk many")).isInstanceOf(InputException.class);
  }

  @Test
  void aComparisonEndsWithAnIntervalAndOneWord() {
    assertThat(Comparison.percent(new Interval(1.043, 1.029, 1.057)))
        .isEqualTo("+4.3% (+2.9 to +5.7)");
    assertThat(
            Stream.of(
                    new Interval(1.043, 1.029, 1.057),
                    new Interval(0.9, 0.85, 0.95),
                    new Interval(1.04, 0.99, 1.09),
                    new Interval(1.005, 1.001, 1.009))
                .map(Compare::word))
        .containsExactly("slower", "faster", "unchanged", "unchanged");
    assertThat(Bench.percent("1%")).isEqualTo(1);
    assertThatThrownBy(() -> Bench.percent("0%")).isInstanceOf(InputException.class);
  }

  @Test
  void profilesHoldsEveryCaseOfTheGateAndNoOther() throws IOException {
    for (Case benchmark : Matrix.gate()) {
      assertThat(Recorded.read(Path.of("../profiles"), benchmark).profile().samples()).isPositive();
    }
    for (String folder : List.of("limits", "stacks")) {
      try (Stream<Path> files = Files.list(Path.of("../profiles", folder))) {
        assertThat(files).hasSameSizeAs(Matrix.gate());
      }
    }
  }

  @Test
  void theBenchmarksRunWithTheLaunchersOptions() throws IOException {
    assertThat(Files.readAllLines(Path.of("jvm.options")))
        .containsAll(Kernels.TUNING_OPTIONS)
        .contains(Kernels.MODULE_OPTION);
  }

  @Test
  void aWideIntervalOverTheMarginIsNotCalledUnchanged() {
    Interval wide = Interval.geometric(List.of(0.7, 1.2, 2.6), ratio -> ratio, Interval.USUAL);
    assertThat(Compare.isUndecided(wide, 1.05)).isTrue();
    assertThat(Compare.isUndecided(wide, 1.5)).isFalse();
  }
}
