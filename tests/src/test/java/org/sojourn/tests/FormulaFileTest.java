package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sojourn.InputException;
import org.sojourn.formats.ModelFile;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Sojourn;

class FormulaFileTest {
  private static final Path STORED = Path.of("src/test/resources/format-1/formula.json");

  /**
   * Its log p is Σ (x·log 3 − log x!) over x = y + 2, where the first two variables add up to 1.
   */
  @Test
  void aStoredFormulaGivesItsClosedForm() {
    Result result = Sojourn.sample(ModelFile.read(STORED).at(1), new Options().steps(20_000));
    assertThat(result.warnings()).isEmpty();
    double[] truth = {0.5, 0.5, 1};
    for (int v = 0; v < truth.length; v++) {
      assertThat(result.estimates().get(v).mean())
          .isCloseTo(truth[v], within(5 * result.estimates().get(v).mcse()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format_version":1 | "format_version":2 | a newer one may read it
          "gammaln"          | "system"           | an operation that this Sojourn knows
          "gammaln"          | "sqrt"             | where the function that it was traced from gave
          "size":3           | "size":2000000000  | must have 1 to 20,000,000
          "moves"            | "move"             | the key 'move' is none of
          "count":3          | "count":2000000000 | passes the limit of 30,000,000
          "variables":[0,1]  | "variables":[0,3]  | a rising list of variables
          "outputs"          | "function":0,"comment" | only the Python program which wrote it can run
          """)
  void aChangedFileIsRefusedWithTheCause(String from, String to, String cause, @TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(folder.resolve("model.json"), Files.readString(STORED).replace(from, to));
    assertThatThrownBy(() -> ModelFile.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
