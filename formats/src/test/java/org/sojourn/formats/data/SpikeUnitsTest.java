package org.sojourn.formats.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged cell in the unit column never becomes a neuron. */
class SpikeUnitsTest {
  @TempDir Path folder;

  private DataTable spikesOf(String... units) throws IOException {
    String text =
        IntStream.range(0, units.length)
            .mapToObj(k -> k + "," + units[k])
            .collect(Collectors.joining("\n", "time,unit\n", "\n"));
    return DataTable.ofSpikes(Files.writeString(folder.resolve("spikes.csv"), text), 1, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"NA", "NaN", "n/a", "null", "#N/A", "#DIV/0!", "#NAME?"})
  void missingUnitsAreRefused(String cell) {
    assertThatThrownBy(() -> spikesOf("a", "b", cell, cell, "a"))
        .hasMessageContainingAll("line 4", cell);
  }

  @ParameterizedTest
  @ValueSource(strings = {"inf", "about 2", "２"})
  void aLoneWordAmongNumbersIsRefused(String cell) {
    assertThatThrownBy(() -> spikesOf("1", "2", cell, "2", "1"))
        .hasMessageContainingAll("line 4", cell);
  }

  @Test
  void namedUnitsAreKept() throws IOException {
    assertThat(spikesOf("1", "mua", "2", "mua", "1").labels()).containsExactly("1", "2", "mua");
    assertThat(spikesOf("a", "#b", "c", "d").labels()).containsExactly("a", "c", "d", "#b");
  }
}
