package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.state.LabelledValues;
import org.sojourn.kernel.random.Randomness;

/**
 * Files that could be read in a wrong way give the right answer, or a message that names the cause.
 */
class MisreadTest {
  @TempDir Path folder;

  /** A slash ends a line. */
  private Path file(String name, String lines) throws IOException {
    return Files.writeString(
        folder.resolve(name), lines.replace('/', '\n') + "\n", StandardCharsets.ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          model.txt ! c two clauses/p cnf 2 2/1 -2 0/2 0 ! CNF
          model.txt ! p wcnf 2 1 9/3 1 -2 0 ! WCNF
          model.wcsp ! tiny 2 2 0 9/2 2 ! WCSP
          model.txt ! Minimize/ obj: x + y/Subject To ! LP file
          model.txt ! NAME tiny/ROWS/ N cost ! MPS
          model.txt ! tiny/QBN/minimize/2 ! QPLIB
          model.txt ! net {/}/node a ! Hugin
          model.txt ! <smile version="1.0"> ! XDSL
          model.fg ! 1//1/0/2/1/0 0.5 ! libDAI
          model.bin ! DIMODBQM ! dimod
          model.dat ! MATLAB 5.0 MAT-file ! MATLAB
          model.h5 ! 1 2 3 ! HDF5
          model.poly ! a b 2/0 1 -1 ! line 1
          model.poly ! i,j,k,weight/0,1,2,3/0,1,2, ! line 3
          model.poly ! 3 2/0 1 2 -1/0 1 0.5 ! poly:counted
          model.poly ! i,j,k,weight/0,1,2,#NAME? ! line 2
          model.poly ! i,j,k,weight/0,3,,"1,200.5" ! thousands
          model.poly ! 0;1;2;4/0;3;1 200,5 ! thousands
          model.poly ! ,0,1,2,3/0,0,1,2,-1.5 ! pandas
          model.poly ! i,j,weight,distance/0,1,2,3 ! 'distance'
          model.poly ! 0 1 2 1,500 ! decimal mark
          model.txt ! 0 1 2 -1/1 2 3 2/0 2 3 1/0 1 3 -2 ! --format poly
          model.poly ! i,j,k,c/0,1,2,1,5 ! line 2: it has more cells
          model.poly ! weight,i,j,k/"1,500",0,1, ! thousands
          model.poly ! a b c -1.5 # cubic/1 2 0.5 ! line 1
          model.poly ! -1.5 a b c/1 2 0.5 ! line 1
          model.poly ! 2 a b c/1 2 0.5 ! line 1
          model.poly ! amplitude,i,j,k/3,0,1,2/5,1,2,3 ! under 'amplitude'
          model.poly ! weight one two three/3 0 1/5 1 2 3 ! under 'weight'
          model.coo ! weight left right/5 0 1/7 1 2 ! under 'weight'
          model.coo ! a b -1.5x/1 2 -2 ! line 1
          model.coo ! a b 2x/1 2 -2 ! line 1
          model.coo ! a b 1.5 # first/1 2 -2 ! line 1
          model.col ! e 1 2/e 2 3/e 1 3 ! DIMACS
          model.txt ! e 1 2/e 2 3/e 1 3 ! DIMACS
          model.txt ! p edge 3/e 1 2/e 2 3/e 1 3 ! DIMACS
          """)
  void aModelIsRefusedByItsCause(String name, String lines, String cause) throws IOException {
    Cli.of("minimize --vartype spin", file(name, lines)).refused(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "dropped.poly, line 1",
    "blank.poly, line 3",
    "count.poly, poly:counted",
    "cubic.txt, --format poly",
    "four.cnf, CNF",
    "two.net, Hugin"
  })
  void theReportedModelsAreRefusedByTheirCause(String name, String cause) {
    Cli.of("minimize --vartype spin", Cli.shared("misread/" + name)).refused(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "comma.poly, --vartype spin, -1.5",
    "count.poly, --vartype spin --format poly:counted, -2.25",
    "pairs.qpbo, --keep 1, -6",
    "graph.col, --format edges --vartype spin, -3",
    "cubic.txt, --format poly --vartype spin, -5"
  })
  void theReportedModelsHaveTheirMinimum(String name, String flags, double energy) {
    assertThat(
            Cli.of("minimize --json", flags, Cli.shared("misread/" + name))
                .json()
                .get("best")
                .get("energy")
                .asDouble())
        .isCloseTo(energy, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          model.csv ! v,w,cost/0,1,5/1,2,3/0,2,2/2,3,7 ! -13
          model.csv ! j,k,c/0,1,5/1,2,3/0,2,2/2,3,7 ! -13
          model.csv ! data,row,col/5,0,1/3,1,2/2,0,2/7,2,3 ! -13
          model.csv ! source,target,weight,Remarks/0,1,5,a/1,2,3,b/0,2,2,c/2,3,7,d ! -13
          model.csv ! w,u,v/5,0,1/3,1,2/2,0,2/7,2,3 ! -13
          model.poly ! c,i,j,k/5,0,1,2/3,1,2,3 ! -8
          model.poly ! w,x,y,z,c/0,1,2,3,5/1,2,3,4,3 ! -8
          model.poly ! variables,coefficient/0 1,5/1 2,3/0 1 2,2/0 2,-4 ! -14
          model.coo ! 0 1,5/1 2,3/0 2,-4/2 3,1 ! -13
          model.poly ! 0,1,2,"1,5"/1,2,"-0,5" ! -2
          model.poly ! "1,5"/0,1,2,"2,5" ! -1
          model.poly ! weight,i,j,k/"1,5",0,1,/2,0,1,2 ! -3.5
          model.poly ! "0,1",5/"0,1,2",3 ! -8
          model.coo ! 0,1,"1,5"/1,2,"2,5" ! -4
          model.coo ! weight u1 u2/5 0 1/7 1 2 ! -12
          model.coo ! c,x1,x2/5,0,1/7,1,2 ! -12
          model.coo ! J a b/5 0 1/7 1 2 ! -12
          model.poly ! weight first second third/3 0 1 2/5 1 2 3 ! -8
          model.poly ! energy,i,j,k/3,0,1,2/5,1,2,3 ! -8
          model.poly ! Weights of the model/0 1 2 3/1 2 3 5 ! -8
          model.poly ! 4 spins in a row/0 1 2 3 # cubic/1 2 3 5 ! -8
          model.txt ! Random weights graph/3 2/1 2 5/2 3 7 ! -12
          model.col ! p edge 3 3 c triangle/e 1 2/e 2 3/e 1 3 ! -1
          gset.col ! 4 3/1 2 1/2 3 -1/3 4 1 ! -3
          list.clq ! 0 1 1/1 2 -1.5 ! -2.5
          """)
  void aHeaderOrALaterLineSettlesWhatACellIs(String name, String lines, double energy)
      throws IOException {
    assertThat(
            Cli.of("minimize --json --vartype spin", file(name, lines))
                .json()
                .get("best")
                .get("energy")
                .asDouble())
        .isEqualTo(energy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          1,000/250/2,000/12 ! '1,000'
          0.0e+00 1.0e+01/3.0e+00 2.0e+01 ! FILE:labelled
          """)
  void weightsThatCouldBeReadInTwoWaysAreRefused(String lines, String cause) throws IOException {
    Cli.of("sample ising --lattice 2x2 --observe", file("weights.txt", lines)).refused(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          site,weight/0,/1,/2, ! line 2
          site,weight/0/1/2 ! line 2
          label/0/1/2 ! line 2
          x0 5 # first/1 1 ! line 1
          amplitude,spin/2,0/0,1 ! FILE:labelled
          """)
  void labelsAreNeverReadAsWeights(String lines, String cause) throws IOException {
    Cli.of("sample ising --lattice 3 --observe", file("weights.txt", lines)).refused(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          sep=;/site;weight/0;2/1;1,5 ! UNKNOWN
          0 2 # first/1 1.5 ! UNKNOWN
          0,2/1,"1,5" ! UNKNOWN
          amplitude,weird/0,2/1,1.5 ! UNKNOWN
          weight,site/2,0/1.5,1 ! LABELLED
          label/2/1.5/0 ! VALUES
          """)
  void weightsAreFoundBesideTheirLabels(String lines, LabelledValues.Reading reading)
      throws IOException {
    assertThat(LabelledValues.weights(file("weights.txt", lines), List.of("0", "1", "2"), reading))
        .containsExactly(2, 1.5, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "sample ising --lattice 3 --observe, 1/1/-1",
    "minimize ising --lattice 3 --start, 1/1/-1",
    "minimize ising --lattice 3 --evidence, 0=1"
  })
  void aTitleAboveValuesIsNamed(String command, String lines) throws IOException {
    Cli ended = Cli.of(command, file("values.txt", "Values from Monday/" + lines)).succeeded();
    assertThat(ended.out() + ended.err()).contains("'Values from Monday' taken for a title");
  }

  @ParameterizedTest
  @ValueSource(strings = {"e 1 2/e 2 3/e 1 3", "c triangle/p edge 3/e 1 2/e 2 3/e 1 3"})
  void theLetterOfADimacsEdgeIsNoNode(String lines) throws IOException {
    Cli.of("minimize --vartype spin --format edges", file("graph.txt", lines)).refused("DIMACS");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Beginn;Dauer/10;30", "onset,response_time/5,30/32,50"})
  void anUnknownNameIsNotTakenForAStop(String epochs) throws IOException {
    Cli.of(
            "fit --bin 1",
            file("spikes.csv", "time,unit/0.5,a/11.5,b/50.5,a"),
            "--epochs",
            file("epochs.csv", epochs),
            "--out",
            folder.resolve("network.json"))
        .refused("stops or durations");
  }

  @Test
  void aLineThatIsTakenForATitleIsNamed() throws IOException {
    Cli ended =
        Cli.of("minimize --vartype spin", file("model.poly", "My first cubic model/0 1 2 -1"))
            .succeeded();
    assertThat(ended.out() + ended.err()).contains("'My first cubic model' taken for a title");
  }

  @Test
  void labelsThatAreNoVariablesAreNotTakenForWeights() throws IOException {
    Path weights = file("weights.txt", "1 1/4 1");
    Cli.of("sample ising --lattice 2x2 --observe", weights).refused("FILE:labelled");
    Cli.of("sample ising --lattice 2x2 --observe", Path.of(weights + ":labelled"))
        .refused("'4' is no variable");
  }

  @Test
  void physLabelsAreFoundByNameAndItsTemplatesStandInForClusters() throws IOException {
    file("params.py", "sample_rate = 1000.");
    file("cluster_group.tsv", "\tcluster_id\tgroup/0\t1\tgood/1\t7\tnoise/2\t0\tgood");
    Files.write(
        folder.resolve("spike_times.npy"), Npz.array("<i8", false, "5,", 5, 15, 16, 25, 35));
    Files.write(
        folder.resolve("spike_templates.npy"), Npz.array("<i8", false, "5,", 0, 1, 7, 1, 0));
    assertThat(DataTable.ofSpikes(folder, 0.01, false).rows())
        .isDeepEqualTo(new int[][] {{1, 0}, {0, 1}, {0, 1}});
  }

  /** Both tables have the same means, and neither has any correlation. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aJointTableThatAWeightCannotMatchGetsAWarning(boolean dependent) throws IOException {
    Randomness random = new Randomness(1, 0);
    String rows =
        IntStream.range(0, 900)
            .map(k -> random.below(3))
            .mapToObj(
                a ->
                    a
                        + ","
                        + (dependent && a == 1
                            ? 1
                            : dependent ? 2 * random.below(2) : random.below(3)))
            .collect(Collectors.joining("/"));
    Cli ended =
        Cli.of("fit", file("table.csv", "a,b/" + rows), "--out", folder.resolve("network.json"))
            .succeeded();
    assertThat((ended.out() + ended.err()).contains("joint table")).isEqualTo(dependent);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "sample sk --chains 3e9 ! 1 to 1,024",
        "minimize sk --keep 1e12 ! 1 to 1,000,000",
        "sample sk --size 1e30 ! 1 to 5,000"
      })
  void aCountPastItsLimitIsToldThatLimit(String command, String limit) {
    Cli.of(command).refused(limit);
  }
}
