package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.formats.regression.Choices;
import org.sojourn.formats.regression.RegressionTable;
import org.sojourn.formats.text.Json;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.stats.Estimate;
import org.sojourn.target.Target;

class SelectCommandTest {
  private static final List<String> CLEAN =
      List.of(
          "a,b,c,y",
          "1,4,0,2.5",
          "2,1,1,3.5",
          "3,5,0,6.25",
          "4,2,1,7",
          "5,9,1,11",
          "6,3,0,10.5",
          "7,1,0,14",
          "9,7,1,19");

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** The clean table, with each line changed by its number. */
  private Path table(BiFunction<Integer, String, String> change) throws IOException {
    return file(
        "t.csv",
        IntStream.range(0, CLEAN.size())
            .mapToObj(k -> change.apply(k, CLEAN.get(k)) + "\n")
            .collect(Collectors.joining()));
  }

  private static double[] numbers(JsonNode json, String key) {
    return Json.MAPPER.convertValue(json.get(key), double[].class);
  }

  private void assertSameAsClean(Path changed, String note) throws IOException {
    JsonNode found = Cli.of("select", changed, "--json").json();
    JsonNode clean = Cli.of("select", table((k, line) -> line), "--json").json();
    assertThat(Arrays.copyOf(numbers(found, "inclusion"), 3))
        .containsExactly(numbers(clean, "inclusion"), within(1e-9));
    assertThat(found.get("notes") + " " + found.get("model")).contains(note);
  }

  @Test
  void whatIsNoPredictorIsLeftOutWithAWord() throws IOException {
    assertSameAsClean(table((k, line) -> (k == 0 ? "who," : "p" + k + ",") + line), "'who' was");
    assertSameAsClean(table((k, line) -> (k == 0 ? "," : k + ",") + line), "'column 1' was");
    assertSameAsClean(table((k, line) -> (k == 0 ? "" : k + ",") + line), "'column 1' was");
    assertSameAsClean(table((k, line) -> line + (k == 0 ? ",ID" : "," + 7 * k)), "'ID' was");
    assertSameAsClean(table((k, line) -> line + (k == 0 ? ",gap" : ",NA")), "'gap' was");
    assertSameAsClean(table((k, line) -> line + (k == 0 ? ",one" : ",0.1")), "one value");
    assertSameAsClean(table((k, line) -> line + (k == 3 ? "\n1,1,1," : "")), "have no 'y'");
    assertSameAsClean(table((k, line) -> line + (k == 3 ? "\n1,.,1,4" : "")), "cell, in 'b'");
    assertSameAsClean(table((k, line) -> line + (k == 8 ? "\nTotal,32,4,73" : "")), "'Total'");
    assertSameAsClean(
        table((k, line) -> (k == 0 ? "My trial\n" : "") + line.replace(',', ';').replace('.', ',')),
        "taken for a title");
  }

  @Test
  void wordsBecomeIndicators() throws IOException {
    for (String[] words : new String[][] {{"F", "M"}, {"no", "Yes"}, {"none", "some"}}) {
      assertSameAsClean(
          table(
              (k, line) ->
                  line.replaceFirst(",0,(?=[^,]*$)", "," + words[0] + ",")
                      .replaceFirst(",1,(?=[^,]*$)", "," + words[1] + ",")),
          "'c' ");
    }
    List<String> spelt =
        List.of("s", "caf\u00e9", "cafe\u0301", "Caf\u00e9.", "tea", "TEA", "tea", "tea", "tea");
    assertThat(
            Cli.of("select", table((k, line) -> line + "," + spelt.get(k)), "--json")
                .json()
                .get("labels"))
        .hasSize(4);
    Cli.of("select", table((k, line) -> line), "--response c --exclude y").succeeded();
    assertThat(Cli.of("select", table((k, line) -> line), "--response C").out())
        .contains("linear regression, not logistic");
  }

  @Test
  void wordsAndNumbersThatOnlyLookSpecialAreNotMisread() throws IOException {
    Path sized = table((k, line) -> (k == 0 ? "size," : k % 2 == 0 ? "average," : "big,") + line);
    assertThat(Cli.of("select", sized).out()).contains("in 8 rows");
    Path waves = table((k, line) -> k == 0 ? "400,410,420,430" : line);
    assertThat(Cli.of("select", waves, "--response 430").out()).contains("in 8 rows");
    Path gapped = table((k, line) -> k == 0 ? line : "r" + k + "," + (k == 1 ? "1,4,0," : line));
    assertThat(Cli.of("select", gapped).out()).contains("in 7 rows");
    Path coded = table((k, line) -> line.replace("6.25", "-9"));
    assertThat(Cli.of("select", coded).out()).contains("WARNING: 'y' hold(s) -9");
  }

  @Test
  void unitsAndTheOrderOfTheColumnsChangeNothing() throws IOException {
    JsonNode clean = Cli.of("select", table((k, line) -> line), "--json").json();
    Path turned =
        table(
            (k, line) -> {
              List<String> cells = new ArrayList<>(List.of(line.split(",")));
              cells.set(0, k == 0 ? "a" : cells.get(0) + "e-100");
              Collections.reverse(cells);
              return String.join(",", cells);
            });
    JsonNode found = Cli.of("select", turned, "--json").json();
    for (int j = 0; j < 3; j++) {
      assertThat(numbers(found, "inclusion")[2 - j])
          .isCloseTo(numbers(clean, "inclusion")[j], within(1e-9));
    }
    for (String key : List.of("coefficients", "coefficients_sd")) {
      assertThat(numbers(found, key)[2] / 1e100).isCloseTo(numbers(clean, key)[0], within(1e-9));
    }
  }

  @Test
  void badTablesAndPriorsAreRefusedByName() throws IOException {
    Cli.of("select", table((k, line) -> line.replace("3,5", "3,<5")))
        .refused("line 4", "'b'", "'<5'");
    Cli.of("select", table((k, line) -> line + (k == 0 ? ",d" : "," + k + "%")))
        .refused("'d'", "'1%'");
    Cli.of("select", table((k, line) -> line.replace("c,", "a,"))).refused("repeats the name 'a'");
    Cli.of("select", table((k, line) -> k > 2 ? line.replaceFirst("\\d", "") : line))
        .refused("6 of the 8 rows", "'a'");
    Cli.of("select", table((k, line) -> k == 2 ? "2,1" : line)).refused("line 3 has 2 cells");
    Path clean = table((k, line) -> line);
    Cli.of("select", clean, "--response z").refused("nothing named 'z'");
    Cli.of("select", clean, "--include y").refused("is the response");
    Cli.of("select", clean, "--expected-size 3").refused("must be below 1");
    Cli.of("select", clean, "--g 0").refused("g is 0");
    Cli.of("select", clean, "--rows 8").refused("--correlations");
    Cli.of("select", clean, "--prior beta-binomial --prior-weights", file("w", "a 1\nb 1\nc 2\n"))
        .refused("Bernoulli");
  }

  @Test
  void twentyThousandPredictorsAreReadAndSixTimesAsManyRefused() throws IOException {
    IntFunction<BiFunction<Integer, String, String>> widened =
        width ->
            (k, line) ->
                line
                    + IntStream.range(0, width)
                        .mapToObj(j -> k == 0 ? ",g" + j : "," + (j + 1) % (k + 1))
                        .collect(Collectors.joining());
    assertThat(
            Cli.of("select", table(widened.apply(19_997)), "--sampler point --steps 50 --json")
                .json()
                .get("inclusion"))
        .hasSize(20_000);
    Cli.of("select", table(widened.apply(120_000))).refused("100,000 predictors");
  }

  @Test
  void scoresAreMatchedToTheirCorrelationsByName() throws IOException {
    Path plain = file("r.txt", "1 0.8 0.1\n0.8 1 0\n0.1 0 1\n");
    double[] byPlace =
        numbers(
            Cli.of(
                    "select",
                    file("z.txt", "4\n3.5\n-1\n"),
                    "--rows 99 --json --correlations",
                    plain)
                .json(),
            "inclusion");
    Path slopes = file("b.tsv", "CHR\tSNP\tBETA\tSE\n1\trs1\t8\t2\n1\trs2\t7\t2\n1\trs3\t-1\t1\n");
    Path named = file("r.csv", ",rs3,rs1,rs2\nrs3,1,0.1,0\nrs1,0.1,1,0.8\nrs2,0,0.8,1\n");
    JsonNode found = Cli.of("select", slopes, "--rows 99 --json --correlations", named).json();
    assertThat(numbers(found, "inclusion")).containsExactly(byPlace, within(1e-12));
    assertThat(found.get("notes").toString()).contains("'CHR' were not used");
    Path byR = file("v.csv", "V1,V2,V3\n1,0,0.1\n0,1,0.8\n0.1,0.8,1\n");
    JsonNode turned =
        Cli.of(
                "select",
                file("g.csv", "z,gene\n4,V3\n3.5,V2\n-1,V1\n"),
                "--rows 99 --json --correlations",
                byR)
            .json();
    assertThat(numbers(turned, "inclusion")).containsExactly(byPlace, within(1e-12));
    Cli.of("select", file("z.txt", "4\n3\n"), "--rows 99 --correlations", plain)
        .refused("r.txt", "3 rows", "2 scores");
    Cli.of("select", file("z.txt", "9\n-9\n0\n"), "--rows 99 --correlations", plain)
        .refused("contradict");
  }

  @Test
  void theReportAndTheDrawsKeepNamesAsText() throws IOException {
    Path report = folder.resolve("r.html");
    Path draws = folder.resolve("d.csv");
    Path data = table((k, line) -> line.replace("a,b", "<b>a,=b"));
    Cli.of("select", data, "--sampler point --report", report, "--draws", draws).succeeded();
    assertThat(report)
        .content()
        .contains("&lt;b&gt;a", "probability of being in")
        .doesNotContain("<b>");
    assertThat(Files.readAllLines(draws).get(0)).contains("'=b");
  }

  private static JsonNode answerOf(String name) throws IOException {
    return Json.MAPPER.readTree(
        Cli.shared("select/" + name.replaceFirst("\\..*", "") + ".answer.json").toFile());
  }

  /**
   * The errors of the smallest probabilities can be too small, so 0.0005 is allowed beside them.
   */
  private static List<Integer> misses(String name, double errorOfG) throws IOException {
    JsonNode answer = answerOf(name);
    JsonNode found =
        Cli.of(
                "select",
                Cli.shared("select/" + name),
                "--json --g",
                errorOfG * answer.get("g").asDouble(),
                "--expected-size",
                answer.get("expected_size"))
            .json();
    assertThat(found.get("warnings")).isEmpty();
    double[] errors = numbers(found, "inclusion_mcse");
    assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(0.01);
    return IntStream.range(0, errors.length)
        .filter(
            j ->
                Math.abs(
                        found.get("inclusion").get(j).asDouble()
                            - answer.get("inclusion").get(j).asDouble())
                    > 4.5 * Math.hypot(errors[j], answer.path("inclusion_se").path(j).asDouble())
                        + (name.startsWith("riboflavin") ? 5e-4 : 1e-5))
        .boxed()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"crime.csv", "growth.csv", "genotypes.csv.gz"})
  void realTablesHaveTheirKnownAnswersAndNotWithGTenPercentOff(String name) throws IOException {
    assertThat(misses(name, 1)).isEmpty();
    assertThat(misses(name, 1.1)).isNotEmpty();
  }

  @Tag("slow")
  @Test
  void soHasRiboflavin() throws IOException {
    assertThat(misses("riboflavin.csv.gz", 1)).isEmpty();
  }

  /** The answer has its own errors, which are often the larger, so the runs' mean stands for it. */
  @Tag("slow")
  @Test
  void twoErrorsCoverTheGenotypesProbabilitiesInNinetyToNinetyNineOfAHundredSeeds() {
    Target target =
        RegressionTable.read(
                Cli.shared("select/genotypes.csv.gz"),
                "y",
                new Choices(List.of(), List.of(), List.of()))
            .regression()
            .expectedSize(2)
            .target();
    List<List<Estimate>> runs =
        IntStream.rangeClosed(1, 100)
            .mapToObj(
                seed -> Sojourn.sample(target, new Options().seed(seed).steps(30_000)).estimates())
            .toList();
    for (double least : new double[] {0, 0.01}) {
      List<Long> covered = new ArrayList<>();
      for (int predictor = 0; predictor < target.size(); predictor++) {
        int j = predictor;
        double mean = runs.stream().mapToDouble(run -> run.get(j).mean()).sum() / runs.size();
        if (mean > least) {
          covered.add(
              runs.stream()
                  .map(run -> run.get(j))
                  .filter(p -> Math.abs(p.mean() - mean) < 1.96 * p.mcse())
                  .count());
        }
      }
      assertThat(covered.stream().mapToLong(count -> count).average().orElseThrow())
          .isBetween(90.0, 99.0);
    }
  }
}
