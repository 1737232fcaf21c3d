package org.sojourn.bench.jobs;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.sojourn.formats.ModelFile;
import org.sojourn.target.FactorGraph;
import org.sojourn.target.Lattice;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** The targets that a case can name. */
public final class Problems {
  /** Holds the path of the model that a case calls "file". */
  public static final String FILE_PROPERTY = "sojourn.bench.file";

  private static final int GRAPH_STATES = 3;

  private Problems() {}

  /** The coupling is Λ, β or α. */
  public static Target build(String name, int size, double coupling) {
    return switch (name) {
      case "poisson" -> Target.poisson(coupling, size);
      case "sk" -> PaperWeights.forSk(size).sk(coupling);
      case "neural" -> PaperWeights.forNeural(size).neural(coupling, 0, 1);
      case "cube" ->
          new Lattice(Collections.nCopies(3, (int) Math.round(Math.cbrt(size))))
              .ising(Lattice.Couplings.PM, 1, 0)
              .at(coupling);
      case "torus", "glass" -> torus(side(size), name.equals("glass")).at(coupling);
      case "graph" -> grid(side(size)).at(coupling);
      case "own" -> Target.ofLogDensity(size, 10, counts -> chain(counts, coupling));
      default -> ModelFile.read(Path.of(System.getProperty(FILE_PROPERTY, name))).at(coupling);
    };
  }

  static UniformRandomProvider random() {
    return RandomSource.XO_SHI_RO_256_PP.create(1L);
  }

  private static int side(int size) {
    return (int) Math.round(Math.sqrt(size));
  }

  private static QuadraticModel torus(int side, boolean signed) {
    QuadraticModel model = QuadraticModel.ising(side * side);
    UniformRandomProvider random = random();
    DoubleSupplier bond = () -> signed && random.nextBoolean() ? 1 : -1;
    for (int site = 0; site < side * side; site++) {
      model
          .addPair(site, site - site % side + (site + 1) % side, bond.getAsDouble())
          .addPair(site, (site + side) % (side * side), bond.getAsDouble());
    }
    return model;
  }

  /** A square of variables with three states, and a random table between neighbours. */
  private static FactorGraph grid(int side) {
    int[] states = new int[side * side];
    Arrays.fill(states, GRAPH_STATES);
    FactorGraph graph = new FactorGraph(states);
    UniformRandomProvider random = random();
    for (int site = 0; site < states.length; site++) {
      for (int step : new int[] {1, side}) {
        if (step == 1 ? (site + 1) % side > 0 : site + side < states.length) {
          graph.addFactor(
              new int[] {site, site + step},
              random.doubles(GRAPH_STATES * GRAPH_STATES, 0.2, 1).toArray());
        }
      }
    }
    return graph;
  }

  /** A user's own log f, of counts that repel their neighbours in a row. */
  private static double chain(int[] counts, double coupling) {
    double log = counts[0];
    for (int i = 1; i < counts.length; i++) {
      log += counts[i] * (1 - 0.25 * coupling * counts[i - 1]);
    }
    return log;
  }
}
