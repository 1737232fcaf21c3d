package org.sojourn.formats.model;

import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/** A graph as DIMACS lists it: "p edge n m", and then "e u v" lines, which may end in a weight. */
final class DimacsReader {
  private static final Set<String> GRAPH_PROBLEMS = Set.of("edge", "edges", "col", "clq", "graph");

  private final Terms terms = new Terms();
  private final Long2DoubleOpenHashMap weights = new Long2DoubleOpenHashMap();
  private int listed;

  private DimacsReader() {}

  /** Whether it is the line that names a DIMACS problem, of whatever kind. */
  static boolean isHeader(Fields lines) {
    return lines.is(0, "p")
        && (namesGraph(lines)
            || (!lines.isNumber(1)
                && lines.isNumber(2)
                && lines.isNumber(3)
                && (lines.size() == 4 || lines.beginsComment(4))));
  }

  private static boolean namesGraph(Fields lines) {
    return GRAPH_PROBLEMS.stream().anyMatch(problem -> lines.is(1, problem));
  }

  /** Whether it holds DIMACS's edges alone, whose "e" an edge list would take for a node. */
  static boolean lacksOnlyItsHeader(Path file) throws IOException {
    int edges = 0;
    try (Fields lines = new Fields(file)) {
      while (lines.nextData()) {
        if (lines.is(0, "e") && lines.isNumber(1) && lines.isNumber(2)) {
          edges++;
        } else if (!lines.is(0, "p") && !lines.isLetterComment() && !lines.isTitle(3)) {
          return false;
        }
      }
    }
    return edges > 0;
  }

  static Model read(Path file, @Nullable Vartype given) throws IOException {
    try (Fields lines = new Fields(file)) {
      boolean more = lines.nextData();
      while (more && !isHeader(lines) && (lines.isLetterComment() || lines.skipsTitle(3))) {
        more = lines.nextData();
      }
      if (!isHeader(lines) || !lines.isNumber(2) || !lines.isNumber(3)) {
        throw lines.problem(
            "expected DIMACS's line 'p edge VERTICES EDGES' above the edges"
                + (lines.isNumber(0)
                    ? "; if it is a plain list, give --format gset, coo or edges"
                    : ""));
      }
      if (!namesGraph(lines)) {
        throw lines.problem(
            "it is a DIMACS problem of the kind "
                + Numbers.quoted(lines.get(1))
                + ", and Sojourn reads only 'p edge' graphs; save its edges as a plain list");
      }
      return new DimacsReader().graph(lines, given == null ? Vartype.SPIN : given);
    }
  }

  private Model graph(Fields lines, Vartype vartype) throws IOException {
    int size = lines.whole(2, "the number of vertices", 1, Target.MAX_VARIABLES);
    int promised = lines.whole(3, "the number of edges", 0, QuadraticModel.MAX_PAIRS);
    while (lines.nextData()) {
      if (!lines.isLetterComment()) {
        addEdge(lines, size);
      }
    }
    // Published graphs count the lines, the edges, or both directions of each edge.
    boolean doubled = promised > 0 && promised == 2 * terms.size() && promised != listed;
    if (promised != listed && !doubled) {
      terms.requireCount(promised);
    }
    Model model =
        terms.build(
            "DIMACS graph"
                + (listed > terms.size()
                    ? ", without " + (listed - terms.size()) + " repeats of its edges"
                    : ""),
            vartype == Vartype.SPIN ? Terms.Convention.CUT : Terms.Convention.ONCE,
            vartype,
            IntStream.rangeClosed(1, size).toArray());
    return doubled
        ? model.warned(
            "The file promises "
                + promised
                + " edges and lists half as many. Some DIMACS files"
                + " count each edge in both directions; check that this one is not truncated.")
        : model;
  }

  private void addEdge(Fields lines, int size) {
    if (!lines.is(0, "e") || lines.size() < 3 || lines.size() > 4) {
      throw lines.problem(
          lines.is(0, "n")
              ? "it gives a vertex a weight, which a cut does not use; write the model as COO,"
                  + " where 'i i w' is a linear term"
              : "expected an edge of a DIMACS graph, 'e u v', but found "
                  + Numbers.quoted(lines.text()));
    }
    int u = lines.whole(1, "a vertex", 1, size);
    int v = lines.whole(2, "a vertex", 1, size);
    double weight = lines.size() == 4 ? lines.number(3) : 1;
    long edge = (long) Math.min(u, v) << 32 | Math.max(u, v);
    listed++;
    if (!weights.containsKey(edge)) {
      weights.put(edge, weight);
      terms.add(u, v, weight);
    } else if (weights.get(edge) != weight) {
      throw lines.problem("this edge is listed before with another weight");
    }
  }
}
