package org.sojourn.kernel.bits;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;

class WordKernelTest {
  @ParameterizedTest
  @ValueSource(strings = {"vector", "scalar"})
  void eachStreamIsCommonsRngsSmallFastCounting(String name) {
    Words words = new Words(1, new Randomness(1, 0));
    WordKernel kernel = WordKernel.of(Kernels.named(name));
    // Its constructor starts the counter at 1, and discards 18 words.
    System.arraycopy(
        new long[] {5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 1, 1, 1, 1},
        0,
        words.streams,
        Words.FIRST,
        16);
    var reference =
        new org.apache.commons.rng.core.source64.DotyHumphreySmallFastCounting64(
            new long[] {5, 6, 7});
    kernel.toss(words, Words.FIRST + 32 * Words.STRIP);
    for (int strip = 18; strip < 32; strip++) {
      assertThat(words.winners[Words.FIRST + strip * Words.STRIP + 3]).isEqualTo(reference.next());
    }
  }
}
