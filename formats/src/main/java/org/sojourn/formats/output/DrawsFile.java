package org.sojourn.formats.output;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.sojourn.formats.model.Npy;
import org.sojourn.run.DrawListener;

/**
 * Equal-weight draws, as CSV in the layout of R's posterior package, or as an .npy of chains ×
 * draws × variables. Chains cover different lengths of time, so all are cut to the shortest.
 */
public final class DrawsFile extends Spool implements DrawListener {
  private final ByteBuffer[] rows;

  public DrawsFile(Path file, List<String> labels, int chains) {
    super(file, labels, chains);
    rows =
        Stream.generate(
                () ->
                    ByteBuffer.allocate(Integer.BYTES * labels.size())
                        .order(ByteOrder.LITTLE_ENDIAN))
            .limit(chains)
            .toArray(ByteBuffer[]::new);
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // The buffers come from allocate().
  public void draw(int chain, int[] values, double energy) {
    rows[chain].asIntBuffer().put(values);
    append(chain, rows[chain].array());
  }

  @Override
  public void gather() {
    long draws = Arrays.stream(sync()).min().orElse(0) / rows[0].capacity();
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".npy")) {
      Output.write(
          file,
          out -> {
            out.write(Npy.intHeader(chains, draws, labels.size()));
            forEachDraw(draws, index -> out.write(rows[0].array()));
          });
      return;
    }
    Output.csv(
        file,
        csv -> {
          csv.writeRecord(header());
          forEachDraw(
              draws,
              index -> {
                var record =
                    csv.writeRecord()
                        .writeField(Long.toString(index / draws + 1))
                        .writeField(Long.toString(index % draws + 1))
                        .writeField(Long.toString(index + 1));
                for (int v = 0; v < labels.size(); v++) {
                  record.writeField(Integer.toString(rows[0].getInt(v * Integer.BYTES)));
                }
                record.endRecord();
              });
        });
  }

  /**
   * A label that R's posterior would take for its own, or that is already taken, gets a leading x.
   */
  private List<String> header() {
    Set<String> given = Set.copyOf(labels);
    Set<String> header = new LinkedHashSet<>(List.of(".chain", ".iteration", ".draw"));
    for (String label : labels) {
      String name = Output.asText(label);
      while (name.equals(".log_weight")
          || (!name.equals(label) && given.contains(name))
          || !header.add(name)) {
        name = "x" + name;
      }
    }
    return List.copyOf(header);
  }

  /** Reads each draw into the first row buffer, and passes on its index over all chains. */
  private void forEachDraw(long draws, Output.Content<Long> action) throws IOException {
    for (int chain = 0; chain < chains; chain++) {
      try (DataInputStream in = read(chain)) {
        for (long draw = 0; draw < draws; draw++) {
          in.readFully(rows[0].array());
          action.writeTo(chain * draws + draw);
        }
      }
    }
  }
}
