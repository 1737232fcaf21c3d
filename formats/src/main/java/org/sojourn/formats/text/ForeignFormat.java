package org.sojourn.formats.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.sojourn.InputException;

/**
 * A format that Sojourn knows and does not read. A file names its format by its extension or by how
 * it begins, and is then refused by that name.
 *
 * @param beginning matches a binary file's first bytes, or a text's first lines without comments
 */
public record ForeignFormat(
    String name, List<String> extensions, Pattern beginning, boolean isText, String remedy) {
  private static final String NONE = "(?!)";
  private static final String TO_POLYNOMIAL =
      "write each clause's penalty as the terms of a polynomial, for --format poly, or as a table"
          + " of a UAI file";
  private static final String TO_UAI =
      "convert it to a UAI file, with the costs negated as an .LG file";
  private static final String TO_QUBO =
      "turn any constraints into penalties, as dimod.cqm_to_bqm does, and save the model as COO or"
          + " dimod JSON";
  private static final String TO_BIF = "save the network as BIF, which pgmpy and pyAgrum can do";
  private static final String TO_ARRAYS = "save the array as .npy, .npz or CSV";
  private static final String TO_EDGES =
      "save the graph as an edge list, as networkx.write_edgelist does";

  private static final List<ForeignFormat> ALL =
      List.of(
          text("a DIMACS CNF formula", "cnf", "p\\s+cnf\\s+\\d+\\s+\\d", TO_POLYNOMIAL),
          text(
              "a weighted CNF (WCNF) formula",
              "wcnf",
              "p\\s+wcnf\\s+\\d+\\s+\\d|h( -?[1-9]\\d*){2,99} 0\\s",
              TO_POLYNOMIAL),
          text("a weighted constraint problem (WCSP)", "wcsp", NONE, TO_UAI),
          text("a cost function network (CFN)", "cfn", "\\{\\s*\"?problem\\b", TO_UAI),
          text("a pseudo-Boolean problem (OPB)", "opb wbo", "\\* #variable=", TO_QUBO),
          text(
              "an LP file",
              "lp",
              "(?:minimi[sz]e|maximi[sz]e|min|max)(?::.*)?\\s+(?:\\w*:|.*\\n"
                  + "\\s*(?:subject to|s\\.t\\.))",
              TO_QUBO),
          text("an MPS file", "mps", "NAME\\b.*\\s+(?:OBJ\\w+\\s+\\w+\\s+)?ROWS\\s", TO_QUBO),
          text(
              "a QPLIB file",
              "qplib",
              "\\S+.*\\s+[LDCQ][CBMIG][NBLDCQ][ \\t]*(?:#.*)?\\s+m(?:in|ax)imize",
              TO_QUBO),
          text("a Pajek network (.net)", "paj", "\\*(?:vertices|network)\\b", TO_EDGES),
          text("a Hugin network (.net)", "net hugin", "net\\s*\\{", TO_BIF),
          text("a GeNIe network (XDSL)", "xdsl", "(?:<\\?xml.*\\s*)?<smile\\b", TO_BIF),
          text("an XMLBIF network", "xmlbif bifxml", "(?s:<.*)<BIF\\b|<BIF\\b", TO_BIF),
          text(
              "a GraphML or GML graph",
              "graphml gml",
              "(?s:<.*)<graphml\\b|graph\\s*\\[",
              TO_EDGES),
          text(
              "libDAI's factor graph (.fg)",
              "fg",
              NONE,
              "convert it to a UAI file, whose tables have the last variable changing fastest"),
          binary(
              "one of dimod's binary files",
              "bqm cqm dqm",
              "DIMOD[BCDQ]",
              "load it with dimod, and save json.dumps(bqm.to_serializable()); dimod.cqm_to_bqm"
                  + " makes a constrained model binary"),
          binary("a MATLAB file", "", "MATLAB \\d", TO_ARRAYS),
          binary("an HDF5 file", "h5 hdf5 nwb", "\u0089HDF\r\n", TO_ARRAYS),
          binary("a Python pickle", "pkl pickle", "\u0080[\2-\5]", TO_ARRAYS),
          binary("a Parquet table", "parquet", "PAR1\u0015", "save it as CSV"),
          binary(
              "a tar archive",
              "tar tgz",
              "(?s:.{257})ustar",
              "unpack it, and name the file inside"),
          binary("compressed with bzip2", "bz2", "BZh[1-9]1AY", "unpack it first"),
          binary("compressed with Zstandard", "zst", "\\(\u00b5/\u00fd", "unpack it first"),
          binary("a 7-Zip archive", "7z", "7z\u00bc\u00af", "unpack it first"),
          binary("compressed twice", "", "\u001f\u008b|\u00fd7zXZ", "unpack it first"));

  /** MATLAB's oldest files have no mark, but text matrices are called .mat too. */
  private static final String MATLAB_IF_BINARY = "mat";

  private static final int SNIFFED_LINES = 8;

  private static ForeignFormat text(String name, String extensions, String lines, String remedy) {
    return new ForeignFormat(
        name, List.of(extensions.split(" ")), Pattern.compile("(?i)" + lines), true, remedy);
  }

  private static ForeignFormat binary(String name, String extensions, String bytes, String remedy) {
    return new ForeignFormat(
        name,
        extensions.isEmpty() ? List.of() : List.of(extensions.split(" ")),
        Pattern.compile(bytes),
        false,
        remedy);
  }

  /** Refuses a binary format that no reader takes, given the file's first bytes. */
  static void refuseBinary(Path file, String head) {
    String extension = Input.extension(file);
    refuse(format -> !format.isText && format.beginning.matcher(head).lookingAt());
    refuse(format -> !format.isText && format.extensions.contains(extension));
    refuse(
        format ->
            extension.equals(MATLAB_IF_BINARY)
                && head.startsWith("\0\0", 2)
                && format.name.contains("MATLAB"));
  }

  /** Refuses a text whose first lines name another kind of model. */
  public static void refuseByContent(Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Fields lines = new Fields(file)) {
      for (int kept = 0; kept < SNIFFED_LINES && lines.next(); ) {
        // LP files begin a comment with a backslash, and MPS files with a star.
        if (!lines.isComment()
            && !lines.is(0, "c")
            && !lines.text().matches("\\\\.*|\\*(?! #|\\w).*")) {
          String line = lines.text().strip();
          text.append(line, 0, Math.min(line.length(), 200)).append('\n');
          kept++;
        }
      }
    }
    refuse(format -> format.isText && format.beginning.matcher(text).lookingAt());
  }

  public static void refuseByExtension(Path file) {
    refuse(format -> format.extensions.contains(Input.extension(file)));
  }

  private static void refuse(Predicate<ForeignFormat> isIt) {
    for (ForeignFormat format : ALL) {
      if (isIt.test(format)) {
        throw new InputException(
            "it is %s, which Sojourn does not read; %s", format.name, format.remedy);
      }
    }
  }
}
