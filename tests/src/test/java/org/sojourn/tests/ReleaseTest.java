package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sojourn.Internal;
import org.sojourn.cli.Main;
import org.sojourn.formats.text.Json;

/** What each release offered is listed in src/test/resources/released, and must stay. */
class ReleaseTest {
  @TempDir Path folder;

  static List<String> released(String list) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/released", list)).stream()
        .filter(line -> !line.startsWith("#"))
        .toList();
  }

  /** The declaration of a type, its supertypes, and whatever a program can use of it. */
  static Stream<String> signatures(Class<?> type) {
    return Stream.concat(
        Stream.concat(
            Stream.of(type.toGenericString().replace("sealed ", "").replace("non-", "")),
            Arrays.stream(type.getInterfaces())
                .map(parent -> type.getName() + " implements " + parent.getName())),
        Stream.of(
                type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
            .flatMap(Arrays::stream)
            .filter(
                member ->
                    Modifier.isPublic(((Member) member).getModifiers())
                        && !((AnnotatedElement) member).isAnnotationPresent(Internal.class))
            .map(
                member ->
                    member instanceof java.lang.reflect.Executable code
                        ? code.toGenericString()
                        : ((java.lang.reflect.Field) member).toGenericString()));
  }

  @Test
  void everyReleasedSignatureStandsAndNoInterfaceAsksForMore() throws Exception {
    List<String> released = released("api.txt");
    List<String> present = new ArrayList<>();
    for (String name : released("types.txt")) {
      Class<?> type = Class.forName(name);
      signatures(type).forEach(present::add);
      assertThat(released)
          .containsAll(
              Arrays.stream(type.getMethods())
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(Method::toGenericString)
                  .toList());
    }
    assertThat(present).containsAll(released);
  }

  @Test
  void everyReleasedFlagStandsWithItsValues() throws Exception {

    List<String> present = new ArrayList<>();
    Main.withCommands("")
        .getSubcommands()
        .forEach(
            (name, command) ->
                command
                    .getCommandSpec()
                    .optionsMap()
                    .forEach(
                        (flag, option) ->
                            present.add(
                                name
                                    + " "
                                    + flag
                                    + " "
                                    + option.arity()
                                    + (option.required() ? " required" : ""))));
    List<String> released = released("flags.txt");
    assertThat(present).containsAll(released);
    // A released command may not require more than it did. A new command may require what it likes.
    assertThat(released)
        .containsAll(
            present.stream()
                .filter(flag -> flag.endsWith("required"))
                .filter(flag -> released.contains(flag.split(" ", 2)[0] + " --help 0"))
                .toList());
  }

  @Test
  void everyReleasedKeyStandsWithItsType() throws IOException {
    Path graph =
        Files.writeString(folder.resolve("graph.uai"), "MARKOV 2 2 3 1 2 0 1 6 1 2 3 4 5 6");
    Path data =
        Files.writeString(
            folder.resolve("data.csv"), "a,b\n" + "0,1\n1,2\n2,0\n1,1\n0,0\n".repeat(20));
    Path model = folder.resolve("model.json");
    Cli.of("fit", data, "--out", model).succeeded();
    List<String> present = new ArrayList<>();
    JsonNode ladder = Cli.of("sample sk --size 6 --temper on --json --steps 2k").json();
    Map.of(
            "minimum",
            Cli.of("minimize ../examples/ring.coo --json").json(),
            "observed",
            Cli.of("sample ising --lattice 4x4 --json").json(),
            "ladder",
            ladder,
            "rung",
            ladder.at("/ladder/0"),
            "best",
            ladder.get("best"),
            "exact",
            Cli.of("sample ../examples/ring.coo --json").json(),
            "graph",
            Cli.of("sample", graph, "--json --covariance --steps 2k").json(),
            "loss",
            Cli.of("sample ../examples/loss-network.json --json --steps 2k").json(),
            "fit",
            Json.MAPPER.readTree(model.toFile()))
        .forEach(
            (what, json) ->
                json.properties()
                    .forEach(
                        key ->
                            present.add(
                                what + " " + key.getKey() + " " + key.getValue().getNodeType())));
    assertThat(present).containsAll(released("keys.txt"));
  }

  /**
   * python/tests/test_release.py calls them. Here they are found in the source, so that no Python
   * is needed.
   */
  @Test
  void everyReleasedPythonNameStands() throws IOException {
    for (String line : released("python.txt")) {
      String[] words = line.split(" ");
      String source = Files.readString(Path.of("../python/src/sojourn", words[0]));
      Arrays.stream(words)
          .skip(2)
          .forEach(name -> assertThat(source).as(line).containsPattern("\\b" + name + "\\b"));
    }
  }

  static List<String> estimates() throws IOException {
    return released("estimates.txt");
  }

  @ParameterizedTest
  @MethodSource("estimates")
  void aSeedAndStepsGiveTheReleasedEstimates(String line) {
    String[] parts = line.split(" \\| ");
    JsonNode result = Cli.of("sample", parts[0], "--json --steps 3k --seed 5").json();
    assertThat(
            new double[] {
              result.get("energy").asDouble(),
              result.get("mean").get(1).asDouble(),
              result.get("mcse").get(1).asDouble()
            })
        .containsExactly(
            Arrays.stream(parts).skip(1).mapToDouble(Double::parseDouble).toArray(), within(1e-9));
  }
}
