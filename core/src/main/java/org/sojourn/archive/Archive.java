package org.sojourn.archive;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;

/**
 * Saves or restores a chain. A class lists its state once, as {@code x = archive.value(x)}, so the
 * two directions cannot fall out of step. The order of those calls is the checkpoint format. What
 * not every format holds in that place is a named {@link #section}.
 */
public final class Archive {
  /** Decides whether and when a section is read. */
  public interface Order {
    void place(String name, Runnable section);
  }

  private final @Nullable DataInput input;
  private final @Nullable DataOutput output;
  private final @Nullable Order order;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);

  private Archive(@Nullable DataInput input, @Nullable DataOutput output, @Nullable Order order) {
    this.input = input;
    this.output = output;
    this.order = order;
  }

  public static Archive saving(DataOutput output) {
    return new Archive(null, output, null);
  }

  public static Archive restoring(DataInput input) {
    return new Archive(input, null, null);
  }

  /** From a format whose sections have no names in the file, and lie in another order. */
  public static Archive restoring(DataInput input, Order order) {
    return new Archive(input, null, order);
  }

  public void section(String name, Runnable section) {
    if (order != null) {
      order.place(name, section);
    } else if (texts(List.of(name)).equals(List.of(name))) {
      section.run();
    } else {
      throw new InputException("the saved run has no section '%s' where it should", name);
    }
  }

  public long value(long value) {
    buffer.putLong(0, value);
    exchange(buffer.array(), Long.BYTES);
    return buffer.getLong(0);
  }

  public int value(int value) {
    return (int) value((long) value);
  }

  public double value(double value) {
    return Double.longBitsToDouble(value(Double.doubleToRawLongBits(value)));
  }

  public boolean isRestoring() {
    return input != null;
  }

  public boolean value(boolean value) {
    return value(value ? 1 : 0) == 1;
  }

  public List<String> texts(List<String> texts) {
    List<String> exchanged = new ArrayList<>();
    int count = value(texts.size());
    for (int k = 0; k < count; k++) {
      byte[] own = (input == null ? texts.get(k) : "").getBytes(StandardCharsets.UTF_8);
      byte[] bytes = Arrays.copyOf(own, value(own.length));
      values(bytes);
      exchanged.add(new String(bytes, StandardCharsets.UTF_8));
    }
    return exchanged;
  }

  public void values(byte[] values) {
    exchange(values, values.length);
  }

  public void values(int[] values) {
    int chunk = buffer.capacity() / Integer.BYTES;
    for (int from = 0; from < values.length; from += chunk) {
      int length = Math.min(chunk, values.length - from);
      buffer.asIntBuffer().put(values, from, length);
      exchange(buffer.array(), length * Integer.BYTES);
      buffer.asIntBuffer().get(values, from, length);
    }
  }

  public void values(long[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = value(values[i]);
    }
  }

  public void values(double[] values) {
    int chunk = buffer.capacity() / Double.BYTES;
    for (int from = 0; from < values.length; from += chunk) {
      int length = Math.min(chunk, values.length - from);
      buffer.asDoubleBuffer().put(values, from, length);
      exchange(buffer.array(), length * Double.BYTES);
      buffer.asDoubleBuffer().get(values, from, length);
    }
  }

  public void values(double[][] rows) {
    for (double[] row : rows) {
      values(row);
    }
  }

  /** For an array whose length is part of the state. */
  public double[] resizable(double[] values) {
    int length = value(values.length);
    double[] sized = length == values.length ? values : new double[length];
    values(sized);
    return sized;
  }

  /** For a list whose length is part of the state. */
  public void resize(IntArrayList list) {
    int[] values = Arrays.copyOf(list.toIntArray(), value(list.size()));
    values(values);
    list.clear();
    list.addElements(0, values);
  }

  private void exchange(byte[] bytes, int length) {
    try {
      if (input != null) {
        input.readFully(bytes, 0, length);
      } else {
        requireNonNull(output).write(bytes, 0, length);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
