package org.sparkrpca.linalg.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class LayoutTest {
  @Property(seed = "1", tries = 200)
  void panelsCoverTheRowsAndStayUnder64MegabytesAndARow(
      @ForAll @LongRange(min = 1, max = 20_000_000) long rows,
      @ForAll @IntRange(min = 1, max = 100_000) int columns) {
    Layout layout = Layout.of(rows, columns);

    assertThat(IntStream.range(0, layout.panels()).mapToLong(layout::rowsIn).sum()).isEqualTo(rows);
    assertThat(layout.rowsIn(layout.panels() - 1)).isPositive();
    assertThat(8L * (layout.panelRows() - 1) * columns).isLessThan(64L << 20);
  }
}
