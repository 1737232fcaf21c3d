package org.sojourn.formats.model;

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
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.state.Evidence;
import org.sojourn.run.Sojourn;

/** Model files whose names or columns could be taken for something else. */
class NamesAndColumnsTest {
  @TempDir Path folder;

  private ModelFile read(String text, String format) throws IOException {
    return ModelFile.read(Files.writeString(folder.resolve("model.txt"), text), "spin", format);
  }

  private static double mean(ModelFile file, int variable) {
    return Sojourn.sample(file.at(1)).estimates().get(variable).mean();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "index,source,target 0,0,1 1,1,2",
        "source,target,key 0,1,0 1,2,0",
        ",u,v 0,0,1 1,1,2",
        "i,j,key 0,1,0 1,2,0"
      })
  void numbersOfRowsAreNoCouplings(String lines) throws IOException {
    ModelFile file = read(lines.replace(' ', '\n'), null);
    assertThat(file.convention()).contains("left out");
    assertThat(Sojourn.sample(file.at(1)).logZ())
        .isCloseTo(Math.log(8 * Math.pow(Math.cosh(1), 2)), within(1e-12));
  }

  @Test
  void aColumnThatMayBeTheWeightIsAskedAbout() throws IOException {
    String text = "source,target,Year\n0,1,3\n";
    assertThatThrownBy(() -> read(text, null)).hasMessageContaining("--format edges:COLUMN");
    assertThat(read(text, "edges:Year").convention()).contains("weighted by 'Year'");
    assertThat(read(text, "edges:none").convention()).contains("weight 1");
    assertThatThrownBy(() -> read("0 1\n1 2\n2 3\n3 0\n", null))
        .hasMessageContaining("--format edges");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "i,j,value,Remarks 0,0,1,seen 0,1,2,seen|line 1: the column 'Remarks' is named neither",
        "i,j,value,n2o 0,0,1,5 0,1,2,5 1,1,2,5 1,2,3,5|line 1: the column 'n2o' is named neither",
        "i,j,value 0,0, 0,1,2 1,2,3|if line 2 is a term, and not the counts, it lacks a value",
        "Title i,j,value 0,0, 0,1,2 1,2,3|if line 3 is a term, and not the counts",
        "i,j,value 0,0, 0,1, 1,2,|line 2: it has fewer values than the header has names",
        "i,j,value ,1,2 0,1,2 0,0,3|line 2: it has fewer values than the header has names",
        "i,j,value 0,1,1,5 1,2,3,25 2,3,1,5|a decimal comma needs semicolons",
        "i,j,value 3,3 1,1,2 1,2,-1 2,3,1|give --format coo if",
        "i,j,weight 4,3 1,2,1 2,3,1 3,4,x|line 5: expected a finite number, but found 'x'"
      })
  void aListThatDoesNotFitItsHeaderIsNotBlamedAsAnotherFormat(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace(' ', '\n'), null)).hasMessageContaining(message);
  }

  @Test
  void onlyAListsHeaderOverrulesAMatrixsShape() throws IOException {
    assertThat(read("i j value\n0 1 2 # first\n1 2 3\n", null).convention()).startsWith("COO");
    assertThat(read("x,y,price,value\n0,1,2,3\n1,0,1,1\n2,1,0,1\n3,1,1,0\n", null).convention())
        .startsWith("Matrix");
  }

  @Test
  void pyAgrumsFirstParentChangesFastest() throws IOException {
    String text =
        "BAYES\n"
            + "3\n"
            + "2 3 2\n"
            + "3\n"
            + "1 0   # a\n"
            + "1 1   # b\n"
            + "3 0 1 2   # c\n"
            + "2 0 1\n"
            + "3 1 0 0\n"
            + "12 1 0 0.6 0.4 1 0 0.2 0.8 1 0 1 0\n";
    assertThat(mean(read(text, null), 2)).isCloseTo(0.4, within(1e-12));
    assertThat(mean(read(text, "uai"), 2)).isCloseTo(0.8, within(1e-12));
    assertThatThrownBy(() -> read(text.replace("   #", " #"), null))
        .hasMessageContaining("uai-agrum");
  }

  private static String network(String name, String first, String second, String row) {
    return "network n { }\nvariable %1$s { type discrete [ 2 ] { %2$s, %3$s }; }\nvariable y { type discrete [ 2 ] { no, yes }; }\nprobability ( %1$s ) { table 0.25, 0.75; }\nprobability ( y | %1$s ) { (%2$s) 1, 0; (%3$s) %4$s; }"
        .formatted(name, first, second, row);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x|very low|very",
        "heart rate (bpm)|a|b",
        "x|[0,1)|(1,2]",
        "x|<1|>=1",
        "x|]0,1]|]1,2]"
      })
  void bifNamesMayHoldSpacesAndBrackets(String names) throws IOException {
    String[] name = names.split("\\|");
    ModelFile file = read(network(name[0], name[1], name[2], "0.6, 0.4"), null);
    assertThat(file.stateNames().get(0)).containsExactly(name[1], name[2]);
    assertThat(mean(file, 1)).isCloseTo(0.3, within(1e-12));
    Evidence evidence = new Evidence(file.at(1), file.stateNames());
    evidence.add(name[0] + "=" + name[2]);
    assertThat(Sojourn.sample(evidence.clamped()).estimates().get(1).mean())
        .isCloseTo(0.4, within(1e-12));
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void aRowOfZerosIsWarnedOf() throws IOException {
    assertThat(read(network("x", "a", "b", "0, 0"), null).warnings())
        .singleElement()
        .asString()
        .contains("sum to 1");
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 300, Integer.MAX_VALUE})
  void numberedVariablesComeInOrderHoweverFarApart(int last) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("far.coo"), "# vartype=BINARY\n" + last + " 63 1\n63 0 2\n");
    assertThat(ModelFile.read(file).at(1).labels()).containsExactly("0", "63", "" + last);
  }
}
