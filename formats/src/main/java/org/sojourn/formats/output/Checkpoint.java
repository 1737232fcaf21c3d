package org.sojourn.formats.output;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Json;
import org.sojourn.run.Run;

/**
 * A saved run: a magic line, a format version, the command's settings as JSON, the lengths and
 * checksums of any spools, the run itself, and a CRC-32 of all that. A file that is refused is
 * never touched.
 */
public record Checkpoint(Path file, Map<String, String> settings) {
  private static final byte[] MAGIC = "Sojourn checkpoint\n".getBytes(StandardCharsets.US_ASCII);
  private static final int FORMAT_VERSION = 4;

  /** A spool's parts, and the checksum of its file once they are gathered, or −1. */
  public record Spooled(List<Spool.Part> parts, long gathered) {}

  public void save(Run run, List<Spool> spools, boolean gathered) {
    List<Spooled> spooled =
        spools.stream()
            .map(spool -> new Spooled(spool.parts(), gathered ? spool.gatheredChecksum() : -1))
            .toList();
    Output.write(
        file,
        out -> {
          CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
          DataOutputStream data = new DataOutputStream(checked);
          data.write(MAGIC);
          data.writeInt(FORMAT_VERSION);
          data.writeUTF(Json.MAPPER.writeValueAsString(settings));
          for (Spooled spool : spooled) {
            for (Spool.Part part : spool.parts) {
              data.writeLong(part.length());
              data.writeLong(part.checksum());
            }
            data.writeLong(spool.gathered);
          }
          run.save(data);
          data.writeLong(checked.getChecksum().getValue());
        });
  }

  /** Restores a new run, and returns what it recorded of each spool. */
  public List<Spooled> restore(Run run, List<Spool> spools) {
    return Input.reading(
        file,
        () -> {
          boolean hasChecksums = requireIntact() > 1;
          try (DataInputStream data = open()) {
            StoredSettings.requireSame(
                Json.MAPPER.readTree(data.readUTF()),
                settings,
                "use the same command, or another checkpoint file");
            List<Spooled> spooled = new ArrayList<>();
            for (Spool spool : spools) {
              List<Spool.Part> parts = new ArrayList<>();
              for (int chain = 0; chain < spool.chains; chain++) {
                parts.add(new Spool.Part(data.readLong(), hasChecksums ? data.readLong() : -1));
              }
              spooled.add(new Spooled(parts, hasChecksums ? data.readLong() : -1));
            }
            run.restore(data);
            return spooled;
          }
        });
  }

  private DataInputStream open() throws IOException {
    DataInputStream data =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16));
    data.skipNBytes(MAGIC.length + (long) Integer.BYTES);
    return data;
  }

  /** Returns the format version. */
  private int requireIntact() throws IOException {
    try (CheckedInputStream checked =
        new CheckedInputStream(
            new BufferedInputStream(Files.newInputStream(file), 1 << 16), new CRC32())) {
      DataInputStream data = new DataInputStream(checked);
      if (!Arrays.equals(data.readNBytes(MAGIC.length), MAGIC)) {
        throw new InputException(
            "it is not a Sojourn checkpoint, or is damaged; it is left as it is");
      }
      int version = data.readInt();
      data.skipNBytes(Files.size(file) - MAGIC.length - Integer.BYTES - Long.BYTES);
      if (checked.getChecksum().getValue() != data.readLong()) {
        throw new InputException(
            "the checkpoint is damaged, and is left as it is; delete it to start again");
      }
      if (version < 1 || version > FORMAT_VERSION) {
        throw new InputException(
            "the checkpoint has format version %d; a newer Sojourn may read it", version);
      }
      return version;
    }
  }
}
