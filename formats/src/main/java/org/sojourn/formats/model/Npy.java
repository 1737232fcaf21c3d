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
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  /** An array of up to two dimensions. A vector is one row. */
  record Array(int dimensions, double[][] rows) {}

  private Npy() {}

  /** The {@code weights} and {@code biases} of an .npz, checked. */
  public static PaperWeights readWeights(Path file) {
    return Input.reading(
        file,
        () -> {
          if (!Input.head(file).startsWith("PK")) {
            throw new InputException(
                "it is not an .npz archive (numpy.savez with weights and biases)");
          }
          Map<String, Array> arrays = readArchive(file);
          Array weights = arrays.get("weights");
          Array biases = arrays.get("biases");
          if (weights == null || biases == null) {
            throw new InputException(
                "it must hold the arrays weights and biases, but holds %s", arrays.keySet());
          }
          if (weights.dimensions != 2) {
            throw new InputException(
                "the weights are not a square matrix: they have %d dimension(s)",
                weights.dimensions);
          }
          double[] flat = Arrays.stream(biases.rows).flatMapToDouble(Arrays::stream).toArray();
          Checks.weights(weights.rows, flat);
          return new PaperWeights(weights.rows, flat);
        });
  }

  static Array read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  static Map<String, Array> readArchive(Path file) throws IOException {
    Map<String, Array> arrays = new TreeMap<>();
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      if (zip.size() > MAX_ARRAYS) {
        throw new InputException(
            "it holds %d entries, past the limit of %d arrays", zip.size(), MAX_ARRAYS);
      }
      for (ZipEntry entry : zip.stream().toList()) {
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          arrays.put(
              entry.getName().replaceFirst("\\.npy$", "").toLowerCase(Locale.ROOT), read(in));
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

  private static Array read(InputStream stream) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(stream));
    String header = header(in);
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    if (!type.find() || !shape.find() || !order.find()) {
      throw new InputException("its header describes no plain array of numbers");
    }
    String code = type.group(2) + type.group(3);
    if (!TYPES.contains(code)) {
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
    if (sizes.length > 2
        || Arrays.stream(sizes).anyMatch(size -> size < 1 || size > Target.MAX_DENSE_VARIABLES)) {
      throw new InputException(
          "its shape is (%s), but the limit is two dimensions of 1 to %,d",
          shape.group(1), Target.MAX_DENSE_VARIABLES);
    }
    int height = sizes.length == 2 ? (int) sizes[0] : 1;
    int width = sizes.length == 0 ? 1 : (int) sizes[sizes.length - 1];
    boolean byColumn = order.group(1).equals("True");
    double[][] rows = new double[height][width];
    ByteBuffer line =
        ByteBuffer.allocate((byColumn ? height : width) * Integer.parseInt(type.group(3)))
            .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int outer = 0; outer < (byColumn ? width : height); outer++) {
      in.readFully(line.clear().array());
      for (int inner = 0; line.hasRemaining(); inner++) {
        rows[byColumn ? inner : outer][byColumn ? outer : inner] = next(line, code);
      }
    }
    if (in.read() >= 0) {
      throw new InputException("it holds more data than its shape (%s) allows", shape.group(1));
    }
    return new Array(sizes.length, rows);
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
}
