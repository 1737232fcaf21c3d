package org.sojourn.formats.output;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Input;

/**
 * One growing file for each chain, beside the file that they will be gathered into. Chains write at
 * once, each to its own, so memory does not grow and the result does not depend on the threads.
 */
public abstract class Spool {
  final Path file;
  final List<String> labels;
  final int chains;
  private final List<FileChannel> channels = new ArrayList<>();
  private final List<OutputStream> streams = new ArrayList<>();
  private final List<CRC32> checksums = new ArrayList<>();

  /** A part as a checkpoint recorded it. The first format has no checksum, and gives −1. */
  public record Part(long length, long checksum) {}

  Spool(Path file, List<String> labels, int chains) {
    this.file = file;
    this.labels = labels;
    this.chains = chains;
  }

  /** Gathers the chains into the file. */
  public abstract void gather();

  /** Opens the parts, cut back to the lengths that a checkpoint recorded, if there is one. */
  public final void open(@Nullable List<Part> recorded) {
    for (int chain = 0; chain < chains; chain++) {
      checksums.add(recorded == null ? new CRC32() : verified(chain, recorded.get(chain)));
    }
    guarded(
        () -> {
          for (int chain = 0; chain < chains; chain++) {
            long length = recorded == null ? 0 : recorded.get(chain).length;
            // A leftover is unlinked, not emptied, in case it is a link or another run still has it
            // open.
            if (length == 0) {
              Files.deleteIfExists(part(chain));
            }
            FileChannel channel =
                FileChannel.open(
                    part(chain),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.READ,
                    LinkOption.NOFOLLOW_LINKS);
            Destinations.inherit(file, part(chain));
            channels.add(channel.truncate(length).position(length));
            streams.add(
                new BufferedOutputStream(
                    new java.util.zip.CheckedOutputStream(
                        Channels.newOutputStream(channel), checksums.get(chain)),
                    1 << 16));
          }
          return this;
        });
  }

  private CRC32 verified(int chain, Part recorded) {
    boolean present = part(chain).toFile().length() >= recorded.length;
    CRC32 checksum =
        present && recorded.length > 0
            ? guarded(() -> checksum(part(chain), recorded.length))
            : new CRC32();
    if (!present || (recorded.checksum >= 0 && checksum.getValue() != recorded.checksum)) {
      throw new InputException(
          "%s: it is missing, or is not what the checkpoint recorded, so another run may have"
              + " written %s; delete the checkpoint to start again",
          part(chain), file);
    }
    return checksum;
  }

  private static CRC32 checksum(Path path, long length) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    try (DataInputStream in = new DataInputStream(Files.newInputStream(path))) {
      for (long left = length; left > 0; left -= buffer.length) {
        int size = (int) Math.min(left, buffer.length);
        in.readFully(buffer, 0, size);
        checksum.update(buffer, 0, size);
      }
    }
    return checksum;
  }

  /** The parts as they now stand on the disk. */
  final List<Part> parts() {
    long[] lengths = sync();
    return IntStream.range(0, chains)
        .mapToObj(chain -> new Part(lengths[chain], checksums.get(chain).getValue()))
        .toList();
  }

  /** The gathered file's checksum, or −1 if it cannot be read back. */
  final long gatheredChecksum() {
    return Destinations.isStream(file) || !Files.exists(file)
        ? -1
        : guarded(() -> checksum(file, Files.size(file)).getValue());
  }

  /** Whether an earlier command gathered the parts into what is now the file. */
  public final boolean wasGathered(Checkpoint.Spooled recorded) {
    boolean unchecked = recorded.parts().get(0).checksum < 0;
    return unchecked
        ? Files.exists(file)
            && IntStream.range(0, chains).anyMatch(chain -> !Files.exists(part(chain)))
        : recorded.gathered() >= 0 && recorded.gathered() == gatheredChecksum();
  }

  /** Puts all that was written on the disk, and returns each part's length. */
  public final long[] sync() {
    return IntStream.range(0, chains)
        .mapToLong(
            chain ->
                guarded(
                    () -> {
                      streams.get(chain).flush();
                      Output.sync(channels.get(chain), file);
                      return channels.get(chain).position();
                    }))
        .toArray();
  }

  /** Closes the parts, and deletes them unless a checkpoint still needs them. */
  public final void close(boolean keep) {
    guarded(
        () -> {
          for (int chain = 0; chain < channels.size(); chain++) {
            channels.get(chain).close();
            if (!keep) {
              Files.deleteIfExists(part(chain));
            }
          }
          return this;
        });
  }

  final void append(int chain, byte[] record) {
    try {
      streams.get(chain).write(record);
    } catch (IOException e) {
      throw Output.failure(file, e);
    }
  }

  /**
   * From the open part, whatever has since taken its name. Closing the stream leaves the part open.
   */
  final DataInputStream read(int chain) {
    FileChannel channel = channels.get(chain);
    return new DataInputStream(
        new BufferedInputStream(
            new InputStream() {
              private long position;

              @Override
              public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
              }

              @Override
              public int read(byte[] into, int from, int most) throws IOException {
                int count = channel.read(ByteBuffer.wrap(into, from, most), position);
                position += Math.max(0, count);
                return count;
              }
            },
            1 << 16));
  }

  private Path part(int chain) {
    boolean device = Destinations.isStream(file);
    String name = "." + file.getFileName() + ".chain" + (chain + 1);
    return device ? Path.of(name) : file.resolveSibling(name);
  }

  private <T> T guarded(Input.Reading<T> work) {
    try {
      return work.run();
    } catch (IOException e) {
      throw Output.failure(file, e);
    }
  }
}
