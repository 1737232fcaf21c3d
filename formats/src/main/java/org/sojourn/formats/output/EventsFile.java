package org.sojourn.formats.output;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sojourn.run.PointListener;

/**
 * The points as {@code time,unit} rows. Chains follow one another, each cut to whole windows, so
 * the counts in bins of one window are draws from the target.
 */
public final class EventsFile extends Spool implements PointListener {
  private static final int RECORD = Double.BYTES + Integer.BYTES;

  private final ByteBuffer[] records;
  private final double window;

  public EventsFile(Path file, List<String> labels, int chains, double window) {
    super(file, labels, chains);
    this.window = window;
    records =
        Stream.generate(() -> ByteBuffer.allocate(RECORD)).limit(chains).toArray(ByteBuffer[]::new);
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // The buffers come from allocate().
  public void point(int chain, double time, int variable) {
    append(chain, records[chain].clear().putDouble(time).putInt(variable).array());
  }

  @Override
  public void gather() {
    long[] lengths = sync();
    Output.csv(
        file,
        csv -> {
          csv.writeRecord("time", "unit");
          double offset = 0;
          for (int chain = 0; chain < chains; chain++) {
            double end = Math.floor(lastTime(chain, lengths[chain]) / window) * window;
            try (DataInputStream in = read(chain)) {
              for (long left = lengths[chain] / RECORD; left > 0; left--) {
                double time = in.readDouble();
                String unit = labels.get(in.readInt());
                if (time < end || chain == chains - 1) {
                  csv.writeRecord(Double.toString(offset + time), Output.asText(unit));
                }
              }
            }
            offset += end;
          }
        });
  }

  private double lastTime(int chain, long length) throws IOException {
    if (length == 0) {
      return 0;
    }
    try (DataInputStream in = read(chain)) {
      in.skipNBytes(length - RECORD);
      return in.readDouble();
    }
  }
}
