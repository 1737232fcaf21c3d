package org.sojourn.formats.output;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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

  Spool(Path file, List<String> labels, int chains) {
    this.file = file;
    this.labels = labels;
    this.chains = chains;
  }

  /** Gathers the chains into the file. */
  public abstract void gather();

  /** Opens the parts, cut back to the lengths that a checkpoint recorded, if there is one. */
  public final void open(long @Nullable [] recorded) {
    long[] lengths = recorded == null ? new long[chains] : recorded;
    for (int chain = 0; chain < chains; chain++) {
      if (part(chain).toFile().length() < lengths[chain]) {
        throw new InputException(
            "%s: it is missing or shorter than the checkpoint recorded; delete the checkpoint to"
                + " start again",
            part(chain));
      }
    }
    guarded(
        () -> {
          for (int chain = 0; chain < chains; chain++) {
            FileChannel channel =
                FileChannel.open(part(chain), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            channels.add(channel.truncate(lengths[chain]).position(lengths[chain]));
            streams.add(new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16));
          }
          return this;
        });
  }

  /** Whether an earlier command gathered the parts and removed them. */
  public final boolean wasGathered() {
    return Files.exists(file)
        && IntStream.range(0, chains).anyMatch(chain -> !Files.exists(part(chain)));
  }

  /** Puts all that was written on the disk, and returns each part's length. */
  public final long[] sync() {
    return IntStream.range(0, chains)
        .mapToLong(
            chain ->
                guarded(
                    () -> {
                      streams.get(chain).flush();
                      channels.get(chain).force(false);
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

  final DataInputStream read(int chain) throws IOException {
    return new DataInputStream(new BufferedInputStream(Files.newInputStream(part(chain)), 1 << 16));
  }

  private Path part(int chain) {
    boolean device = Files.exists(file) && !Files.isRegularFile(file);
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
