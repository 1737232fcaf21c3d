package org.sojourn.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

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
}
