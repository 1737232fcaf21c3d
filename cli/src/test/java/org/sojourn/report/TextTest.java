package org.sojourn.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TextTest {
  @Test
  void aMeanHasTheDigitsThatItsErrorEarns() {
    assertThat(Text.withError(1.23456, 0.012)).isEqualTo("1.235 ± 0.012");
    assertThat(Text.withError(1.23456, 0.0)).isEqualTo("1.23456");
  }

  @Test
  void aLabelCannotSteerATerminalOrAPage() {
    assertThat(Text.printable("a\u001b[2J")).isEqualTo("a [2J");
    assertThat(Page.escape("<b>&")).isEqualTo("&lt;b&gt;&amp;");
  }

  @Test
  void aTableMayHaveAnEmptyColumn() {
    assertThat(Text.table(List.of(List.of("ab", "", "c"), List.of("d", "", "ef"))))
        .isEqualTo("ab     c\nd     ef\n");
  }
}
