package org.sojourn.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DecimalsTest {
  @Property(seed = "1", tries = 5000)
  void aNumberIsWhatTheGrammarAllows(
      @ForAll
          @net.jqwik.api.constraints.Chars({'0', '7', '.', 'e', 'E', '+', '-', 'd'})
          @net.jqwik.api.constraints.StringLength(max = 6)
          String text) {
    boolean allowed = text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    assertThat(Double.toString(Numbers.parse(text, false)))
        .isEqualTo(Double.toString(allowed ? Double.parseDouble(text) : Double.NaN));
  }

  @Property(seed = "1", tries = 20_000)
  void aDecimalIsRoundedAsJavaRoundsIt(
      @ForAll long bits,
      @ForAll @IntRange(min = 1, max = 18) int digits,
      @ForAll @IntRange(max = 18) int point) {
    String all = Long.toUnsignedString(bits * 0x9E3779B97F4A7C15L | Long.MIN_VALUE);
    String text =
        (bits < 0 ? "-" : "")
            + new StringBuilder(all.substring(all.length() - digits))
                .insert(point % (digits + 1), '.');
    assertThat(Double.toString(Numbers.parse(text, false)))
        .isEqualTo(Double.toString(Double.parseDouble(text)));
  }
}
