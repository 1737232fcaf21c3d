package org.sojourn.formats.output;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
          csv.writeRecord(
              Stream.concat(
                      Stream.of(".chain", ".iteration", ".draw"),
                      labels.stream().map(Output::asText))
                  .toList());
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
