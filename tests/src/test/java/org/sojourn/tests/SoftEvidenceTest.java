package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.InputException;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.state.Evidence;
import org.sojourn.run.Sojourn;
import org.sojourn.target.Target;

class SoftEvidenceTest {
  private static final String NETWORK =
      """
      network rain { }
      variable rain { type discrete [ 2 ] { yes, no }; }
      variable lawn { type discrete [ 3 ] { dry, damp, wet }; }
      probability ( rain ) { table 0.2, 0.8; }
      probability ( lawn | rain ) { (yes) 0, 0.5, 0.5; (no) 0.75, 0.25, 0; }
      """;

  private static Target given(Path folder, String line, boolean inFile) throws IOException {
    ModelFile file = ModelFile.read(Files.writeString(folder.resolve("rain.bif"), NETWORK));
    Evidence evidence = new Evidence(file.at(1), file.stateNames());
    if (inFile) {
      evidence.read(Files.writeString(folder.resolve("seen.txt"), line + "\n"));
    } else {
      evidence.addLikelihood(line);
    }
    return evidence.clamped();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lawn=0.1,0.3,0.6",
        "lawn=wet:6, dry:1, damp:3",
        "lawn=2:6,0:1,1:3",
        "Seen at 12:30:45, visit:3\nlawn=dry:1,damp:3,wet:6",
        "\"lawn=dry:1,damp:3,wet:6\",,",
        "lawn = dry:0,1; damp:0,3; wet:0,6;;"
      })
  void everySpellingGivesBayesRule(String line, @TempDir Path folder) throws IOException {
    assertThat(
            Sojourn.sample(given(folder, line, line.contains(":")))
                .marginals()
                .get(0)
                .get(0)
                .mean())
        .isCloseTo(0.2 * 0.45 / (0.2 * 0.45 + 0.8 * 0.15), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lawn=1,2                  | has 3 states
          lawn=1,-2,1               | not negative
          lawn=0,0,0                | not all zero
          lawn=1,x,1                | must be a number
          lawn=dry:1,wet:2          | for each of the states
          lawn=dry:1,dry:2,wet:1    | twice
          lawn=dry:1,moist:2,wet:1  | names 'moist'
          grass=1,2,3               | no variable 'grass'
          """)
  void aBadLikelihoodIsRefusedWithTheCause(String line, String cause, @TempDir Path folder) {
    assertThatThrownBy(() -> given(folder, line, false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lawn:wet/rain=yes | found no",
        "Lawn: dry:1,damp:3,wet:6/rain=yes | found no",
        "Lawn dry:0,1; damp:0,3; wet:0,6/rain=yes | found no",
        "lawn=0.1,0.3,0.6 | STATE:WEIGHT"
      })
  void aLineOfAFileThatIsNoEvidenceIsRefused(String lines, String cause, @TempDir Path folder) {
    assertThatThrownBy(() -> given(folder, lines.replace('/', '\n'), true))
        .hasMessageContaining(cause);
  }
}
