package org.sojourn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountTest {
  @ParameterizedTest
  @CsvSource({"9000000, 9000000", "9e6, 9000000", "9M, 9000000", "1.5k, 1500", "1_000, 1000"})
  void aCountMayBeWrittenInSeveralWays(String text, long value) {
    assertThat(new Count().convert(text)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5", "-3", "9x"})
  void whatIsNoWholeCountIsRefused(String text) {
    assertThatThrownBy(() -> new Count().convert(text)).hasMessageContaining("not a count");
  }

  @Test
  void aCountPastTheLimitIsToldTheLimit() {
    assertThatThrownBy(() -> new Count().convert("1e30")).hasMessageContaining("below 1e18");
    assertThat(new Count.Small().convert("1e30")).isEqualTo(Integer.MAX_VALUE);
  }
}
