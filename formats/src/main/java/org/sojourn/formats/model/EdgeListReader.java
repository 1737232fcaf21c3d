package org.sojourn.formats.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/**
 * Quadratic models with one "i j value" term to a line: COO, qbsolv, Gset, Biq Mac and OR-Library.
 */
final class EdgeListReader {
  private static final Pattern VARTYPE =
      Pattern.compile("vartype[\\s\",;]*[:=][\\s\",;]*(\\w+)", Pattern.CASE_INSENSITIVE);
  private static final Set<String> QUBO_EXTENSIONS = Set.of("sparse", "qubo", "bqp");

  private final Terms terms = new Terms();
  private @Nullable Vartype declared;

  // From a header of "n" or "n m", or −1.
  private int size = -1;
  private int promised = -1;
  private long zeroLine;

  private @Nullable TermColumns columns;
  private Consumer<Fields> belowTitle = data -> {};

  /** Reads a list that may have a header, and may count from 0. */
  private EdgeListReader(Path file) throws IOException {
    try (Fields lines = new Fields(file)) {
      while (lines.next()) {
        Vartype named = declaredVartype(lines);
        if (named != null) {
          declared = Vartype.settle(named, declared);
        } else if (lines.isComment()
            || (lines.is(0, "c") && !isHeaderOfPairs(lines))
            || (size >= 0 && lines.isLetterComment())) {
          terms.takeSetting(lines);
        } else {
          take(lines);
        }
      }
    }
  }

  /** The c of "c,i,j" names the coefficients, and begins no comment. */
  private boolean isHeaderOfPairs(Fields lines) {
    TermColumns named = terms.size() == 0 && size < 0 ? TermColumns.of(lines) : null;
    return named != null && named.isRearrangedPair() && named.weight() == 0;
  }

  private void take(Fields lines) {
    boolean first = terms.size() == 0 && size < 0;
    if (first && lines.isTitle(3)) {
      TermColumns named = TermColumns.of(lines);
      columns = named != null && named.variables().length == 2 ? named : null;
      belowTitle = columns == null ? TermColumns.skipTitle(lines) : data -> {};
      return;
    }
    if (first && lines.size() > 2) {
      belowTitle.accept(lines);
    }
    if (first && lines.size() <= 2) {
      size = lines.whole(0, "the number of variables", 1, Target.MAX_VARIABLES);
      promised =
          lines.size() == 2
              ? lines.whole(1, "the number of terms", 0, QuadraticModel.MAX_PAIRS)
              : -1;
      return;
    }
    int most = promised < 0 ? Integer.MAX_VALUE : size;
    if (columns == null || columns.isPlain()) {
      terms.add(lines, 0, most);
    } else {
      terms.add(lines, columns, most);
    }
    if (zeroLine == 0 && Math.min(terms.ends.topInt(), terms.ends.peekInt(1)) == 0) {
      zeroLine = lines.line();
    }
  }

  static @Nullable Vartype declaredVartype(Fields lines) {
    if (lines.isNumber(0)) {
      return null;
    }
    Matcher header = VARTYPE.matcher(lines.text());
    return header.find() ? Vartype.named(header.group(1)) : null;
  }

  /** For a file whose format nobody named. */
  static Model readUnlessAmbiguous(Path file, @Nullable Vartype given, boolean hasHeader)
      throws IOException {
    EdgeListReader list = new EdgeListReader(file);
    if (list.declared == null && list.size < 0 && list.terms.beginsWithItsSize()) {
      throw new InputException(
          "its first line could be a term, or the size line of a Matrix Market file; give --format"
              + " coo or --format mtx");
    }
    if (!hasHeader || list.declared != null) {
      return list.asCoo(given);
    }
    list.terms.requireCount(list.promised);
    boolean diagonal = list.terms.hasDiagonal();
    if (diagonal || given == Vartype.BINARY || QUBO_EXTENSIONS.contains(Input.extension(file))) {
      throw new InputException(
          "it has Gset's 'n m' header, but %s, so it is no plain graph; give --format coo if 'i i'"
              + " is a linear term and each pair counts once, --format biqmac if it is a triangle"
              + " of Q in x'Qx, where each pair counts twice, or --format gset for a cut",
          diagonal
              ? "also 'i i' lines"
              : given == Vartype.BINARY ? "binary variables" : "the name of a QUBO");
    }
    return list.asGset(given);
  }

  static Model coo(Path file, @Nullable Vartype given) throws IOException {
    return new EdgeListReader(file).asCoo(given);
  }

  /**
   * For a file called .coo. A plain graph below Gset's header has the same energy, and a cut too.
   */
  static Model namedCoo(Path file, @Nullable Vartype given) throws IOException {
    EdgeListReader list = new EdgeListReader(file);
    boolean isGraph =
        list.promised >= 0
            && list.declared == null
            && given != Vartype.BINARY
            && list.zeroLine == 0
            && !list.terms.hasDiagonal();
    return isGraph ? list.asGset(given) : list.asCoo(given);
  }

  static Model gset(Path file, @Nullable Vartype given) throws IOException {
    return new EdgeListReader(file).asGset(given);
  }

  static Model biqmac(Path file, @Nullable Vartype given) throws IOException {
    EdgeListReader list = new EdgeListReader(file);
    return list.terms.build(
        "Biq Mac" + list.header(),
        Terms.Convention.TRIANGLE,
        Vartype.settle(Vartype.BINARY, given),
        list.variablesOfHeader());
  }

  private Model asCoo(@Nullable Vartype given) {
    int[] used = terms.labelsInUse();
    // A lone count may be of the terms.
    boolean sized = promised >= 0 || (size >= 0 && size != terms.size());
    return terms.build(
        (size < 0 ? "COO" : "COO below a count") + header(),
        Terms.Convention.ONCE,
        Vartype.settle(declared, given),
        sized ? variablesOfHeader() : used);
  }

  private Model asGset(@Nullable Vartype given) {
    if (promised < 0) {
      throw new InputException("expected the numbers of vertices and edges above its terms");
    }
    if (zeroLine > 0) {
      throw new InputException(
          "line %d: a vertex is 0, but Gset counts from 1; --format coo reads a list that counts"
              + " from 0",
          zeroLine);
    }
    return terms.build(
        "Gset" + header(),
        Terms.Convention.CUT,
        Vartype.settle(Vartype.SPIN, given),
        variablesOfHeader());
  }

  private String header() {
    return columns == null ? "" : columns.describe();
  }

  private int[] variablesOfHeader() {
    if (size < 0) {
      throw new InputException("expected the numbers of variables and terms above its terms");
    }
    if (promised >= 0) {
      terms.requireCount(promised);
    }
    int first = zeroLine > 0 ? 0 : 1;
    int last = terms.ends.intStream().max().orElse(first);
    if (last - first >= size) {
      throw new InputException(
          "its header promises %,d variables, but they run from %d to %d", size, first, last);
    }
    return IntStream.range(first, first + size).toArray();
  }

  static boolean isQbsolvHeader(Fields lines) {
    return lines.is(0, "p") && lines.is(1, "qubo");
  }

  static Model qbsolv(Path file, @Nullable Vartype given) throws IOException {
    Terms terms = new Terms();
    try (Fields lines = new Fields(file)) {
      boolean more = terms.nextData(lines);
      while (more && !isQbsolvHeader(lines) && lines.skipsTitle(3)) {
        more = terms.nextData(lines);
      }
      if (lines.size() != 6 || !isQbsolvHeader(lines)) {
        throw lines.problem("expected 'p qubo TOPOLOGY MAXNODES NODES COUPLERS'");
      }
      int size = lines.whole(3, "the number of nodes", 1, Target.MAX_VARIABLES);
      int count =
          lines.whole(4, "the number of node lines", 0, Target.MAX_VARIABLES)
              + lines.whole(5, "the number of couplers", 0, QuadraticModel.MAX_PAIRS);
      while (terms.nextData(lines)) {
        terms.add(lines, 0, size - 1);
      }
      terms.requireCount(count);
    }
    return terms.build(
        "qbsolv QUBO",
        Terms.Convention.ONCE,
        Vartype.settle(Vartype.BINARY, given),
        terms.labelsInUse());
  }

  /** The format of toulbar2, whose header's signs choose spins and a maximum. */
  static Model qpbo(Path file, @Nullable Vartype given) throws IOException {
    try (Fields lines = new Fields(file)) {
      boolean more = lines.nextData();
      while (more && lines.skipsTitle(3)) {
        more = lines.nextData();
      }
      if (lines.size() != 2) {
        throw lines.problem("expected the numbers of variables and terms");
      }
      int size =
          lines.whole(0, "the number of variables", -Target.MAX_VARIABLES, Target.MAX_VARIABLES);
      int count =
          lines.whole(
              1, "the number of terms", -QuadraticModel.MAX_PAIRS, QuadraticModel.MAX_PAIRS);
      if (size == 0) {
        throw lines.problem("it has no variables");
      }
      Terms terms = new Terms();
      while (lines.nextData()) {
        terms.add(lines, 1, Math.abs(size));
      }
      terms.requireCount(Math.abs(count));
      if (count < 0) {
        terms.maximise();
      }
      return terms.build(
          "QPBO",
          Terms.Convention.TWICE,
          Vartype.settle(size < 0 ? Vartype.SPIN : Vartype.BINARY, given),
          IntStream.rangeClosed(1, Math.abs(size)).toArray());
    }
  }

  /** One of the file's problems, counted from 1; or with 0, its only one. */
  static Model orlib(Path file, @Nullable Vartype given, int wanted) throws IOException {
    try (Fields lines = new Fields(file)) {
      boolean more = lines.nextData();
      while (more && lines.skipsTitle(3)) {
        more = lines.nextData();
      }
      if (lines.size() != 1) {
        throw lines.problem("expected the number of problems");
      }
      int problems = lines.whole(0, "the number of problems", 1, 100_000);
      if (wanted > problems || (wanted == 0 && problems > 1)) {
        throw new InputException(
            "it holds %d of OR-Library's problems; choose one, from --format orlib:1 to --format"
                + " orlib:%d",
            problems, problems);
      }
      for (int problem = 1; ; problem++) {
        if (!lines.nextData() || lines.size() != 2) {
          throw lines.problem("expected the numbers of variables and terms of problem " + problem);
        }
        int size = lines.whole(0, "the number of variables", 1, Target.MAX_VARIABLES);
        int count = lines.whole(1, "the number of terms", 0, QuadraticModel.MAX_PAIRS);
        Terms terms = new Terms();
        while ((terms.size() < count || problem == problems) && lines.nextData()) {
          terms.add(lines, 1, size);
        }
        terms.requireCount(count);
        if (problem >= wanted) {
          terms.maximise();
          return terms.build(
              "OR-Library bqp, problem " + problem,
              Terms.Convention.TRIANGLE,
              Vartype.settle(Vartype.BINARY, given),
              IntStream.rangeClosed(1, size).toArray());
        }
      }
    }
  }

  /**
   * Gives the reader each line that is no comment and declares no vartype. Returns the vartype that
   * was given or declared, if any.
   */
  static @Nullable Vartype readLines(Path file, @Nullable Vartype given, Consumer<Fields> reader)
      throws IOException {
    Vartype vartype = given;
    try (Fields lines = new Fields(file)) {
      while (lines.next()) {
        Vartype declared = declaredVartype(lines);
        if (declared != null) {
          vartype = Vartype.settle(declared, vartype);
        } else if (!lines.isComment()) {
          reader.accept(lines);
        }
      }
    }
    return vartype;
  }
}
