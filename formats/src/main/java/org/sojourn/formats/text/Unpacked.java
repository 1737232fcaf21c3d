package org.sojourn.formats.text;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import org.sojourn.InputException;
import org.tukaani.xz.XZInputStream;

/**
 * Plain copies of pipes and compressed files, since a reader looks at a file more than once. They
 * last while the file is being read.
 */
final class Unpacked implements Closeable {
  private static final long MOST_BYTES = 8L << 30;

  /** Past this size, a file may unpack to only {@link #MOST_RATIO} times its own. */
  private static final long ALWAYS_ALLOWED = 64 << 20;

  private static final int MOST_RATIO = 100;

  /** The memory that unpacking may take. The strongest of xz's presets needs 65 MB. */
  private static final int XZ_KILOBYTES = 256 << 10;

  /** A pipe can be read only once, so what a checkpoint must know of it is kept. */
  static final Map<Path, Long> PIPE_CHECKSUMS = new ConcurrentHashMap<>();

  private final Map<Path, Path> plain = new HashMap<>();
  private final List<Path> copies = new ArrayList<>();

  Path of(Path file) throws IOException {
    Path known = plain.get(file);
    if (known != null) {
      return known;
    }
    Path local = file;
    if (Input.isPipe(file)) {
      try (CheckedInputStream in =
          new CheckedInputStream(
              file.equals(Input.STANDARD_INPUT)
                  ? System.in
                  : new java.io.FileInputStream(file.toFile()),
              new CRC32())) {
        local = copy(in, MOST_BYTES, "it passes the limit of 8 GB");
        PIPE_CHECKSUMS.put(file, in.getChecksum().getValue());
      }
    }
    String magic = firstBytes(local);
    boolean gzip = magic.startsWith("\u001f\u008b");
    if (gzip || magic.equals("\u00fd7zXZ\0")) {
      try (InputStream packed = new BufferedInputStream(Files.newInputStream(local), 1 << 16);
          InputStream in =
              gzip
                  ? new GZIPInputStream(packed, 1 << 16)
                  : new XZInputStream(packed, XZ_KILOBYTES)) {
        local =
            copy(
                in,
                Math.min(MOST_BYTES, Math.max(ALWAYS_ALLOWED, MOST_RATIO * Files.size(local))),
                "it unpacks past the limit: 8 GB, or beyond 64 MB, 100 times its size; if that is"
                    + " meant, unpack it first");
      }
    }
    plain.put(file, local);
    return local;
  }

  private static String firstBytes(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(6), StandardCharsets.ISO_8859_1);
    }
  }

  private Path copy(InputStream in, long most, String tooLarge) throws IOException {
    Path copy = Files.createTempFile("sojourn", ".input");
    copies.add(copy);
    byte[] buffer = new byte[1 << 16];
    long bytes = 0;
    try (OutputStream out = Files.newOutputStream(copy)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        if (bytes == 0 && read > 16 && Arrays.equals(buffer, 0, 16, new byte[16], 0, 16)) {
          throw new InputException("it holds binary data, not text");
        }
        bytes += read;
        if (bytes > most) {
          throw new InputException("%s", tooLarge);
        }
        try {
          out.write(buffer, 0, read);
        } catch (IOException e) {
          throw new IOException(
              "cannot write its plain copy, " + copy + ": " + Input.explain(e), e);
        }
      }
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : copies) {
      Files.deleteIfExists(copy);
    }
  }
}
