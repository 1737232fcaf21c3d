package org.sojourn.kernel.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.core.source32.XoShiRo128PlusPlus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;

class LaneKernelTest {
  private static final int END = Lanes.at(Lanes.BLOCK);

  @ParameterizedTest
  @ValueSource(strings = {"vector", "scalar"})
  void eachLaneIsCommonsRngsXoshiro(String name) {
    Lanes lanes = new Lanes(1, new Randomness(1, 0));
    int[] seeds = lanes.streams.clone();
    lanes.run(LaneKernel.of(Kernels.named(name)).uniforms(), Lanes.FIRST, END);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      var reference =
          new XoShiRo128PlusPlus(
              seeds[Lanes.at(0) + lane],
              seeds[Lanes.at(1) + lane],
              seeds[Lanes.at(2) + lane],
              seeds[Lanes.at(3) + lane]);
      for (int row = 0; row < Lanes.BLOCK; row++) {
        double u = ((reference.next() >>> 1) + 0.5) * 0x1p-31;
        assertThat((double) Float.intBitsToFloat(lanes.draws[Lanes.at(row) + lane]))
            .isCloseTo(u, within(1.2e-7 * u));
      }
    }
  }

  @Property(seed = "1", tries = 50)
  void expAndLogKeepTheirDigitsInTheTails(@ForAll long seed, @ForAll boolean scalar) {
    Randomness random = new Randomness(seed, 0);
    LaneKernel kernel = LaneKernel.of(scalar ? Kernels.scalar() : Kernels.best());
    Lanes lanes = new Lanes(1, random);
    Arrays.fill(lanes.scales, Float.floatToRawIntBits(0x1p-16f));
    Arrays.setAll(lanes.fields, i -> random.below(200 << 16) - (100 << 16));
    Arrays.setAll(
        lanes.draws,
        i -> Float.floatToRawIntBits((float) (0.999999 * Math.pow(random.uniform(), 1 + i % 4))));
    int[] uniforms = lanes.draws.clone();
    lanes.run(kernel.exponentials(), Lanes.FIRST, END);
    lanes.run(kernel.waits(), Lanes.FIRST, END);
    for (int i = Lanes.FIRST; i < END; i++) {
      assertThat(
              Float.intBitsToFloat(lanes.draws[i])
                  / -Math.log1p(-Float.intBitsToFloat(uniforms[i])))
          .isCloseTo(1, within(3e-7));
      assertThat(Float.intBitsToFloat(lanes.waits[i]) / Math.pow(2, lanes.fields[i] * 0x1p-16))
          .isCloseTo(1, within(3e-7));
    }
  }
}
