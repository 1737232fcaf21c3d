package org.sojourn.kernel;

import static org.sojourn.kernel.arrays.Padded.FIRST;
import static org.sojourn.kernel.arrays.Padded.LANES;
import static org.sojourn.kernel.arrays.VectorShape.ONES;
import static org.sojourn.kernel.arrays.VectorShape.SPECIES;
import static org.sojourn.kernel.arrays.VectorShape.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import org.sojourn.kernel.random.Streams;
import org.sojourn.kernel.random.VectorStreams;
import org.sojourn.kernel.slots.ShortSlots;
import org.sojourn.kernel.slots.VectorSlots;

/**
 * The kernel on the Vector API. It is loaded only once the module is known to be there.
 *
 * <p>A machine with fewer than eight lanes covers a row in several strips. There is no {@code
 * reduceLanes} and no fused multiply-add here: the first rounds differently once compiled, and the
 * second differs from the scalar kernel. Each pass is written out because a vector that crosses a
 * call which is not inlined gets allocated.
 */
public final class VectorKernel implements Kernel {

  private static final Kernel INSTANCE = new VectorKernel();

  private VectorKernel() {}

  static Kernel instance() {
    return INSTANCE;
  }

  static int bits() {
    return SPECIES.vectorBitSize();
  }

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public void multiply(double[] products, double[] column) {
    for (int i = FIRST; i < products.length; i += WIDTH) {
      load(products, i).mul(load(column, i)).intoArray(products, i);
    }
  }

  @Override
  public void arrivals(double[] products, double[] column, double[] up, double[] sums) {
    for (int strip = FIRST; strip < FIRST + LANES; strip += WIDTH) {
      DoubleVector sum = load(sums, strip);
      for (int i = strip; i < products.length; i += LANES) {
        DoubleVector p = load(products, i).mul(load(column, i));
        p.intoArray(products, i);
        sum = sum.add(p.mul(load(up, i)));
        sum.intoArray(sums, i + LANES);
      }
    }
  }

  @Override
  public void signed(double[] products, double[] column, double[] sums) {
    for (int strip = FIRST; strip < FIRST + LANES; strip += WIDTH) {
      DoubleVector sum = load(sums, strip);
      for (int i = strip; i < products.length; i += LANES) {
        DoubleVector p = load(products, i).mul(load(column, i));
        p.intoArray(products, i);
        sum = sum.add(p.add(p.abs()));
        sum.intoArray(sums, i + LANES);
      }
    }
  }

  @Override
  public void birthDeath(
      double[] products, double[] column, double[] up, double[] down, double[] sums) {
    for (int strip = FIRST; strip < FIRST + LANES; strip += WIDTH) {
      DoubleVector sum = load(sums, strip);
      for (int i = strip; i < products.length; i += LANES) {
        DoubleVector p = load(products, i).mul(load(column, i));
        p.intoArray(products, i);
        sum = sum.add(p.mul(load(up, i)).add(load(down, i)));
        sum.intoArray(sums, i + LANES);
      }
    }
  }

  @Override
  public void sqrt(double[] products, double[] column, double[] up, double[] down, double[] sums) {
    for (int strip = FIRST; strip < FIRST + LANES; strip += WIDTH) {
      DoubleVector sum = load(sums, strip);
      for (int i = strip; i < products.length; i += LANES) {
        DoubleVector p = load(products, i).mul(load(column, i));
        p.intoArray(products, i);
        sum = sum.add(p.mul(load(up, i)).add(load(down, i).div(p)));
        sum.intoArray(sums, i + LANES);
      }
    }
  }

  @Override
  public void min(double[] products, double[] column, double[] up, double[] down, double[] sums) {
    for (int strip = FIRST; strip < FIRST + LANES; strip += WIDTH) {
      DoubleVector sum = load(sums, strip);
      for (int i = strip; i < products.length; i += LANES) {
        DoubleVector p = load(products, i).mul(load(column, i));
        p.intoArray(products, i);
        // Doubles that are not negative order as their bits do, and the minimum of longs spends
        // nothing on NaN and −0.
        LongVector one = load(ONES, FIRST).reinterpretAsLongs();
        LongVector rise = p.mul(load(up, i)).reinterpretAsLongs().min(one);
        LongVector fall = load(down, i).div(p).reinterpretAsLongs().min(one);
        sum = sum.add(rise.reinterpretAsDoubles().add(fall.reinterpretAsDoubles()));
        sum.intoArray(sums, i + LANES);
      }
    }
  }

  @Override
  public void barker(
      double[] products, double[] column, double[] up, double[] down, double[] sums) {

    for (int strip = FIRST; strip < FIRST + LANES; strip += WIDTH) {
      DoubleVector sum = load(sums, strip);
      for (int i = strip; i < products.length; i += LANES) {
        DoubleVector p = load(products, i).mul(load(column, i));
        p.intoArray(products, i);
        DoubleVector rise = p.mul(load(up, i));
        DoubleVector fall = load(down, i);
        DoubleVector onePlusRise = rise.add(load(ONES, FIRST));
        DoubleVector fallBase = p.add(fall);
        sum = sum.add(rise.mul(fallBase).add(fall.mul(onePlusRise)).div(onePlusRise.mul(fallBase)));
        sum.intoArray(sums, i + LANES);
      }
    }
  }

  @Override
  public void uniforms(Streams streams, double[] row) {
    VectorStreams.uniforms(streams, row);
  }

  @Override
  public void exponentials(Streams streams, double[] row) {
    VectorStreams.uniforms(streams, row);
    VectorStreams.minusLogs(streams, row);
  }

  @Override
  public void thresholds(ShortSlots slots) {
    VectorSlots.thresholds(slots);
  }

  @Override
  public void positions(ShortSlots slots) {
    VectorSlots.positions(slots);
  }

  @Override
  public void addCombination(double[] row, double a, double[] x, double b, double[] y, int shift) {
    DoubleVector wideA = DoubleVector.broadcast(SPECIES, a);
    DoubleVector wideB = DoubleVector.broadcast(SPECIES, b);
    for (int i = FIRST; i < row.length; i += WIDTH) {
      DoubleVector term = load(x, i + shift).mul(wideA).add(load(y, i + shift).mul(wideB));
      load(row, i).add(term).intoArray(row, i);
    }
  }

  private static DoubleVector load(double[] array, int index) {
    return DoubleVector.fromArray(SPECIES, array, index);
  }

  @Override
  public boolean usesVectors() {
    return true;
  }
}
