package org.sojourn.formats.model;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.sojourn.InputException;
import org.sojourn.density.Checks;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

/**
 * NumPy's .npy and .npz files of real numbers, as NEP 1 defines them. Nothing is ever unpickled.
 */
public final class Npy {
  static final String MAGIC = "\u0093NUMPY";

  private static final int MAX_HEADER = 1 << 16;
  private static final int MAX_ARRAYS = 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)(\\w)(\\d{0,4})['\"]");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Set<String> TYPES =
      Set.of("f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1");

  private static final int MOST_ENTRIES = 200_000_000;

  /**
   * An array with its last index changing fastest. A string is held as its characters.
   *
   * @param kind NumPy's letter: f, i, u, b, S or U
   */
  public record Array(char kind, int[] shape, double[] values) {
    public int dimensions() {
      return shape.length;
    }

    /** All but the last dimension become rows. */
    public double[][] rows() {
      int width = shape.length == 0 ? 1 : Math.max(1, shape[shape.length - 1]);
      return IntStream.range(0, values.length / width)
          .mapToObj(row -> Arrays.copyOfRange(values, row * width, (row + 1) * width))
          .toArray(double[][]::new);
    }

    String text() {
      return Arrays.stream(values)
          .filter(c -> c > ' ' && c < 127)
          .mapToObj(c -> Character.toString((int) c))
          .collect(Collectors.joining());
    }
  }

  private Npy() {}

  public static boolean isNumpy(Path file) throws IOException {
    String head = Input.head(file);
    return head.startsWith("PK\3\4") || head.startsWith("PK\5\6") || head.startsWith(MAGIC);
  }

  /** An archive's arrays by name, or a lone array under the name "". */
  public static Map<String, Array> readAll(Path file, int longestSide) throws IOException {
    if (Input.head(file).startsWith("PK")) {
      return readArchive(file, longestSide);
    }
    try (InputStream in = Files.newInputStream(Input.plain(file))) {
      return Map.of("", read(in, longestSide));
    }
  }

  /** The {@code weights} and {@code biases} of an .npz, checked. */
  public static PaperWeights readWeights(Path file) {
    return Input.reading(
        file,
        () -> {
          if (!Input.head(file).startsWith("PK")) {
            throw new InputException(
                "it is not an .npz archive (numpy.savez with weights and biases)");
          }
          Map<String, Array> arrays = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
          arrays.putAll(readArchive(file, Target.MAX_DENSE_VARIABLES));
          Array weights = arrays.get("weights");
          Array biases = arrays.get("biases");
          if (weights == null || biases == null) {
            throw new InputException(
                "it must hold the arrays weights and biases, but holds %s", arrays.keySet());
          }
          if (weights.dimensions() != 2) {
            throw new InputException(
                "the weights are not a square matrix: they have %d dimension(s)",
                weights.dimensions());
          }
          double[][] rows = weights.rows();
          Checks.weights(rows, biases.values);
          return new PaperWeights(rows, biases.values);
        });
  }

  private static Map<String, Array> readArchive(Path file, int longestSide) throws IOException {
    Map<String, Array> arrays = new TreeMap<>();
    try (ZipFile zip = new ZipFile(Input.plain(file).toFile(), StandardCharsets.ISO_8859_1)) {
      if (zip.size() > MAX_ARRAYS) {
        throw new InputException(
            "it holds %d entries, past the limit of %d arrays", zip.size(), MAX_ARRAYS);
      }
      for (ZipEntry entry : zip.stream().toList()) {
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          arrays.put(entry.getName().replaceFirst("\\.npy$", ""), read(in, longestSide));
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new InputException("it is damaged: its checksum does not match");
          }
        } catch (InputException e) {
          throw new InputException("%s: %s", Numbers.quoted(entry.getName()), e.getMessage());
        }
      }
    }
    return arrays;
  }

  /** An array of two dimensions or more may be as large as a square of this side. */
  private static Array read(InputStream stream, int longestSide) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(stream));
    String header = header(in);
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    if (!type.find() || !shape.find() || !order.find()) {
      throw new InputException("its header describes no plain array of numbers");
    }
    String code = type.group(2) + type.group(3);
    boolean text = code.matches("[SU]\\d{1,2}") && shape.group(1).isBlank();
    if (!text && !TYPES.contains(code)) {
      throw new InputException(
          code.startsWith("O")
              ? "it holds pickled Python objects (type %s), which are never loaded; save numbers"
                  + " instead"
              : "its type %s is not float, integer or boolean",
          code);
    }
    double[] sizes =
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .mapToDouble(size -> Double.parseDouble(size.group()))
            .toArray();
    double count = Arrays.stream(sizes).reduce(1, (a, b) -> a * b);
    if (sizes.length > 3
        || count > MOST_ENTRIES
        || (sizes.length > 1 && (count < 1 || count > (double) longestSide * longestSide))) {
      throw new InputException(
          "its shape is (%s), but the limit is three dimensions, a square of 1 to %,d rows, and %,d"
              + " entries",
          shape.group(1).replaceAll("\\s+", " "), longestSide, MOST_ENTRIES);
    }
    ByteOrder byteOrder =
        type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    double[] values =
        text
            ? values(
                in, code.startsWith("S") ? "u1" : "u4", byteOrder, Integer.parseInt(type.group(3)))
            : values(in, code, byteOrder, (int) count);
    int[] sides = Arrays.stream(sizes).mapToInt(size -> (int) size).toArray();
    if (in.read() >= 0) {
      throw new InputException(
          "it holds more data than its shape (%s) allows", shape.group(1).replaceAll("\\s+", " "));
    }
    return new Array(
        code.charAt(0),
        sides,
        order.group(1).equals("True") && sides.length > 1
            ? fromFortranOrder(values, sides)
            : values);
  }

  /** The array grows with what the file holds, never with what it claims. */
  private static double[] values(DataInputStream in, String code, ByteOrder order, int count)
      throws IOException {
    int width = code.charAt(1) - '0';
    ByteBuffer chunk = ByteBuffer.allocate(1 << 16).order(order);
    double[] values = new double[Math.min(count, chunk.capacity())];
    for (int at = 0; at < count; ) {
      int length = Math.min(count - at, chunk.capacity() / width);
      in.readFully(chunk.clear().array(), 0, length * width);
      values =
          at + length > values.length
              ? Arrays.copyOf(values, (int) Math.min(count, 4L * values.length))
              : values;
      for (int k = 0; k < length; k++) {
        values[at++] = next(chunk, code);
      }
    }
    return values;
  }

  private static double[] fromFortranOrder(double[] values, int[] sides) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            entry -> {
              int source = 0;
              for (int k = sides.length - 1, rest = entry; k >= 0; rest /= sides[k--]) {
                source = source * sides[k] + rest % sides[k];
              }
              return values[source];
            })
        .toArray();
  }

  private static String header(DataInputStream in) throws IOException {
    if (!new String(in.readNBytes(MAGIC.length()), StandardCharsets.ISO_8859_1).equals(MAGIC)) {
      throw new InputException("it is not a NumPy array (pickles are never loaded)");
    }
    int major = in.readUnsignedShort() >> 8;
    int length =
        major == 1
            ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
            : Integer.reverseBytes(in.readInt());
    if (major < 1 || major > 3 || length < 0 || length > MAX_HEADER) {
      throw new InputException("its header is damaged, or of an unknown version");
    }
    byte[] header = new byte[length];
    in.readFully(header);
    return new String(header, StandardCharsets.ISO_8859_1);
  }

  private static double next(ByteBuffer bytes, String code) {
    return switch (code) {
      case "f8" -> bytes.getDouble();
      case "f4" -> bytes.getFloat();
      case "f2" -> half(bytes.getShort());
      case "i8" -> (double) bytes.getLong();
      case "i4" -> bytes.getInt();
      case "i2" -> bytes.getShort();
      case "i1" -> bytes.get();
      case "u8" -> Double.parseDouble(Long.toUnsignedString(bytes.getLong()));
      case "u4" -> (double) Integer.toUnsignedLong(bytes.getInt());
      case "u2" -> Short.toUnsignedInt(bytes.getShort());
      default -> Byte.toUnsignedInt(bytes.get());
    };
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(exponent == 0 ? 2.0 * fraction : 1024.0 + fraction, exponent - 25);
    return bits < 0 ? -size : size;
  }

  /** The start of a file of little-endian 32-bit integers with three dimensions. */
  public static byte[] intHeader(long first, long second, long third) {
    String dictionary =
        "{'descr': '<i4', 'fortran_order': False, 'shape': ("
            + first
            + ", "
            + second
            + ", "
            + third
            + "), }";
    // The data must start at a multiple of 64 bytes.
    String padded = dictionary + " ".repeat(Math.floorMod(-11 - dictionary.length(), 64)) + "\n";
    return (MAGIC + "\1\0" + (char) padded.length() + "\0" + padded)
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  /** All the numbers in a file, in order. */
  public static double[] readValues(Path file) {
    return Input.reading(
        file,
        () ->
            readAll(file, Integer.MAX_VALUE).values().stream()
                .flatMapToDouble(array -> Arrays.stream(array.values()))
                .toArray());
  }
}
