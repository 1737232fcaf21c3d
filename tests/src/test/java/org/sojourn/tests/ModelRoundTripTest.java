package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sojourn.tests.Spelling.row;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sojourn.formats.ModelFile;
import org.sojourn.kernel.random.Randomness;

/** A random model is written in each layout and in a random spelling, and is read back the same. */
class ModelRoundTripTest {
  private record Term(double weight, List<Integer> variables) {
    int first() {
      return variables.get(0);
    }

    int last() {
      return variables.get(variables.size() - 1);
    }

    boolean isPair() {
      return variables.size() == 2;
    }
  }

  /** Its terms begin with a chain of pairs, so that the variables appear in their order. */
  private record Drawn(int size, List<Term> terms, Spelling spelling) {
    static Drawn of(long seed, int lowestOrder, int highestOrder) {
      Randomness random = new Randomness(seed, 0);
      int size = 5 + random.below(3);
      Set<List<Integer>> scopes = new LinkedHashSet<>();
      IntStream.range(1, size).forEach(v -> scopes.add(List.of(v - 1, v)));
      for (int k = 0; k < 2 * size; k++) {
        scopes.add(
            IntStream.generate(() -> random.below(size))
                .distinct()
                .limit(lowestOrder + k % (highestOrder - lowestOrder + 1))
                .sorted()
                .boxed()
                .toList());
      }
      return new Drawn(
          size,
          scopes.stream().map(scope -> new Term(random.below(9) - 4.25, scope)).toList(),
          Spelling.random(random));
    }

    List<List<Object>> rows(List<List<Object>> head, Function<Term, List<Object>> line) {
      return Stream.concat(head.stream(), terms.stream().map(line)).toList();
    }

    double[] energies(String vartype) {
      return IntStream.range(0, 1 << size)
          .mapToDouble(
              state ->
                  terms.stream()
                      .mapToDouble(
                          term ->
                              term.variables.stream()
                                  .mapToDouble(
                                      v ->
                                          (state >> size - 1 - v & 1) == 1
                                              ? 1
                                              : vartype.equals("spin") ? -1 : 0)
                                  .reduce(term.weight, (a, b) -> a * b))
                      .sum())
          .toArray();
    }

    void assertIsRead(String extension, String vartype, String format, List<List<Object>> rows)
        throws IOException {
      assertThat(
              ReadersTest.energies(
                  ModelFile.read(spelling.write(extension, rows), vartype, format).at(1)))
          .as("%s %s %s", extension, spelling, rows)
          .containsExactly(energies(vartype), within(1e-9));
    }

    void assertIsRead(Path file, String vartype) {
      assertThat(ReadersTest.energies(ModelFile.read(file, vartype, null).at(1)))
          .as("%s %s %s", file, spelling, terms)
          .containsExactly(energies(vartype), within(1e-9));
    }

    double[] linear() {
      double[] linear = new double[size];
      terms.stream().filter(t -> !t.isPair()).forEach(t -> linear[t.first()] = t.weight);
      return linear;
    }

    double[] ofPairs(ToDoubleFunction<Term> part) {
      return terms.stream().filter(Term::isPair).mapToDouble(part).toArray();
    }
  }

  private static String vartype(long seed) {
    return seed % 2 == 0 ? "spin" : "binary";
  }

  @Property(tries = 40, seed = "1")
  void listsOfPairs(@ForAll long seed) throws IOException {
    Drawn model = Drawn.of(seed, 1, 2);
    String vartype = vartype(seed);
    for (List<List<Object>> head :
        List.of(
            List.<List<Object>>of(),
            List.of(row("i", "j", "value")),
            List.of(row(model.size, model.terms.size())))) {
      model.assertIsRead(
          "coo", vartype, null, model.rows(head, t -> row(t.first(), t.last(), t.weight)));
    }
    model.assertIsRead(
        "csv",
        vartype,
        null,
        model.rows(List.of(row("weight", "i", "j")), t -> row(t.weight, t.first(), t.last())));
    model.assertIsRead(
        "csv",
        vartype,
        null,
        model.rows(
            List.of(row("source", "weight", "target")),
            t -> row("n" + t.first(), t.weight, "n" + t.last())));
    model.assertIsRead(
        "txt",
        vartype,
        "edges",
        model.rows(List.of(), t -> row("n" + t.first(), "n" + t.last(), t.weight)));
  }

  @Property(tries = 40, seed = "2")
  void benchmarksLayoutsOfAQubo(@ForAll long seed) throws IOException {
    Drawn model = Drawn.of(seed, 1, 2);
    int count = model.terms.size();
    long pairs = model.terms.stream().filter(Term::isPair).count();
    Function<Term, List<Object>> triangle =
        t -> row(t.first() + 1, t.last() + 1, t.isPair() ? t.weight / 2 : t.weight);
    Function<Term, List<Object>> negated = t -> triangle.apply(new Term(-t.weight, t.variables));
    model.assertIsRead(
        "txt",
        "binary",
        null,
        model.rows(
            List.of(row("p", "qubo", 0, model.size, count - pairs, pairs)),
            t -> row(t.first(), t.last(), t.weight)));
    model.assertIsRead(
        "txt", "binary", "biqmac", model.rows(List.of(row(model.size, count)), triangle));
    model.assertIsRead(
        "txt", "binary", "orlib", model.rows(List.of(row(1), row(model.size, count)), negated));
    model.assertIsRead(
        "qpbo", "binary", null, model.rows(List.of(row(model.size, count)), triangle));
    model.assertIsRead(
        "qpbo", "binary", null, model.rows(List.of(row(model.size, -count)), negated));
  }

  @Property(tries = 40, seed = "3")
  void graphs(@ForAll long seed) throws IOException {
    Drawn model = Drawn.of(seed, 2, 2);
    int count = model.terms.size();
    model.assertIsRead(
        "txt",
        "spin",
        null,
        model.rows(
            List.of(row(model.size, count)), t -> row(t.first() + 1, t.last() + 1, t.weight)));
    model.assertIsRead(
        "col",
        "spin",
        null,
        model.rows(
            List.of(row("c", "drawn"), row("p", "edge", model.size, count)),
            t -> row("e", t.first() + 1, t.last() + 1, t.weight)));
    model.assertIsRead(
        "qpbo",
        "spin",
        null,
        model.rows(
            List.of(row(-model.size, count)), t -> row(t.first() + 1, t.last() + 1, t.weight / 2)));
  }

  @Property(tries = 40, seed = "4")
  void matrices(@ForAll long seed) throws IOException {
    Drawn model = Drawn.of(seed, 1, 2);
    double[][] matrix = new double[model.size][model.size];
    model.terms.forEach(t -> matrix[t.first()][t.last()] = t.weight);
    List<List<Object>> rows =
        Arrays.stream(matrix).map(own -> row(Arrays.stream(own).boxed().toList())).toList();
    model.assertIsRead("csv", "binary", null, rows);
    List<Object> names = row(IntStream.range(0, model.size).mapToObj(v -> "n" + v).toList());
    model.assertIsRead(
        "csv", "binary", null, Stream.concat(Stream.of(names), rows.stream()).toList());
    model.assertIsRead(
        "mtx",
        "binary",
        null,
        model.rows(
            List.of(
                row("%%MatrixMarket", "matrix", "coordinate", "real", "general"),
                row(model.size, model.size, model.terms.size())),
            t -> row(t.first() + 1, t.last() + 1, t.weight)));
  }

  @Property(tries = 20, seed = "7")
  void dimodsJson(@ForAll long seed) throws IOException {
    Drawn model = Drawn.of(seed, 1, 2);
    String json =
        """
        {"type": "BinaryQuadraticModel", "use_bytes": false, "variable_type": "%s",
         "variable_labels": %s, "offset": 0.0, "linear_biases": %s,
         "quadratic_biases": %s, "quadratic_head": %s, "quadratic_tail": %s}
        """
            .formatted(
                vartype(seed).toUpperCase(Locale.ROOT),
                IntStream.range(0, model.size)
                    .mapToObj(v -> List.of("9" + v, "\"n" + v + "\"", "[0, " + v + "]").get(v % 3))
                    .toList(),
                Arrays.toString(model.linear()),
                Arrays.toString(model.ofPairs(Term::weight)),
                model.terms.stream().filter(Term::isPair).map(Term::first).toList(),
                model.terms.stream().filter(Term::isPair).map(Term::last).toList());
    model.assertIsRead(model.spelling.write("json", json), vartype(seed));
  }

  @Property(tries = 20, seed = "8")
  void numpysArrays(@ForAll long seed, @ForAll boolean fortran) throws IOException {
    Drawn model = Drawn.of(seed, 1, 2);
    int size = model.size;
    String type = Spelling.pick(new Randomness(seed, 1), "<f8", ">f8", "<f4");
    String square = size + ", " + size;
    double[] matrix = new double[size * size];
    model.terms.stream()
        .filter(Term::isPair)
        .forEach(t -> matrix[size * t.first() + t.last()] = t.weight);
    byte[] archive =
        Npz.archive(
            Map.of(
                "J", Npz.array(type, fortran, square, matrix),
                "h", Npz.array(type, false, size + ",", model.linear())));
    model.assertIsRead(model.spelling.write("npz", archive), vartype(seed));
    IntStream.range(0, size).forEach(v -> matrix[size * v + v] = model.linear()[v]);
    model.assertIsRead(
        model.spelling.write("npy", Npz.array(type, fortran, square, matrix)), "binary");
  }

  @Property(tries = 20, seed = "9")
  void bayesianNetworks(@ForAll long seed) throws IOException {
    Randomness random = new Randomness(seed, 0);
    int size = 3 + random.below(3);
    StringBuilder text = new StringBuilder("network drawn {\n}\n");
    for (int v = 0; v < size; v++) {
      text.append("variable n" + v + " {\n  type discrete [ 2 ] { s0, s1 };\n}\n");
    }
    double[] energies = new double[1 << size];
    for (int v = 0; v < size; v++) {
      int child = v;
      int[] parents =
          IntStream.generate(() -> random.below(child)).distinct().limit(Math.min(v, 2)).toArray();
      double[] up =
          DoubleStream.generate(() -> (1 + random.below(15)) / 16.0)
              .limit(1 << parents.length)
              .toArray();
      String given =
          Arrays.stream(parents).mapToObj(p -> "n" + p).collect(Collectors.joining(", "));
      text.append("probability ( n" + v + (v == 0 ? "" : " | " + given) + " ) {\n");
      int shift = random.below(up.length);
      for (int k = 0; k < up.length; k++) {
        int row = (k + shift) % up.length;
        String states =
            IntStream.range(0, parents.length)
                .mapToObj(p -> "s" + (row >> p & 1))
                .collect(Collectors.joining(", ", "(", ") "));
        text.append((v == 0 ? "table " : states) + (1 - up[row]) + ", " + up[row] + ";\n");
      }
      text.append("}\n");
      for (int state = 0; state < energies.length; state++) {
        int row = 0;
        for (int p = 0; p < parents.length; p++) {
          row |= (state >> size - 1 - parents[p] & 1) << p;
        }
        energies[state] -= Math.log((state >> size - 1 - v & 1) == 1 ? up[row] : 1 - up[row]);
      }
    }
    Spelling spelling = Spelling.random(random);
    assertThat(ReadersTest.energies(ModelFile.read(spelling.write("bif", text.toString())).at(1)))
        .as("%s %s", spelling, text)
        .containsExactly(energies, within(1e-9));
  }

  @Property(tries = 40, seed = "5")
  void polynomials(@ForAll long seed) throws IOException {
    Drawn model = Drawn.of(seed, 1, 4);
    String vartype = vartype(seed);
    model.assertIsRead(
        "poly", vartype, null, model.rows(List.of(), t -> row(t.variables, t.weight)));
    model.assertIsRead(
        "txt",
        vartype,
        "poly:counted",
        model.rows(List.of(row(model.size, model.terms.size())), t -> row(t.variables, t.weight)));
    if (!model.spelling.separator().equals(" ")) {
      Function<Term, List<String>> gaps = t -> Collections.nCopies(4 - t.variables.size(), "");
      model.assertIsRead(
          "csv",
          vartype,
          "poly",
          model.rows(
              List.of(row("i", "j", "k", "l", "coefficient")),
              t -> row(t.variables, gaps.apply(t), t.weight)));
      model.assertIsRead(
          "csv",
          vartype,
          "poly",
          model.rows(
              List.of(row("coefficient", "i", "j", "k", "l")),
              t -> row(t.weight, t.variables, gaps.apply(t))));
    }
  }

  @Property(tries = 40, seed = "6")
  void factorGraphs(@ForAll long seed, @ForAll boolean asPyAgrumWrites) throws IOException {
    Randomness random = new Randomness(seed, 0);
    int size = 3 + random.below(3);
    List<List<Object>> rows =
        new ArrayList<>(
            List.of(
                row("MARKOV"),
                row(asPyAgrumWrites ? size + " # nbr Nodes" : size),
                row(Collections.nCopies(size, 2)),
                row(size)));
    List<List<Object>> tables = new ArrayList<>();
    double[] energies = new double[1 << size];
    for (int first = 0; first < size; first++) {
      int slow = first;
      int fast = (first + 1) % size;
      double[] table = DoubleStream.generate(() -> 0.25 + random.below(9)).limit(4).toArray();
      Arrays.setAll(
          energies,
          state ->
              energies[state]
                  - Math.log(
                      table[2 * (state >> size - 1 - slow & 1) + (state >> size - 1 - fast & 1)]));
      rows.add(asPyAgrumWrites && random.below(2) == 0 ? row(2, fast, slow) : row(2, slow, fast));
      tables.add(row(asPyAgrumWrites ? "4 # {" + fast + ", " + slow + "}" : 4));
      tables.add(row(Arrays.stream(table).boxed().toList()));
    }
    rows.addAll(tables);
    Spelling spelling = Spelling.random(random);
    assertThat(ReadersTest.energies(ModelFile.read(spelling.write("uai", rows)).at(1)))
        .as("%s %s", spelling, rows)
        .containsExactly(energies, within(1e-9));
  }
}
