package org.sparkrpca.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChartTest {
  private static final Pattern TICK =
      Pattern.compile("translate\\((\\d+) .*? x='(-\\d+)'.*?text-anchor='end'>([^<]+)<");

  /** In DejaVu Sans, a wide font, at the style sheet's 12 px. */
  private static final double DIGIT = 7.64;

  @ParameterizedTest
  @ValueSource(doubles = {3, 2.4e7, -8.1e8, -1.234e-120})
  void theLabelsOfTheVerticalAxisFitInTheChart(double size) {
    Chart chart =
        Chart.linear("", "").thinned("", Chart.Colour.FIRST, new double[] {size, 1.01 * size});

    List<MatchResult> ticks = TICK.matcher(chart.render().markup()).results().toList();

    assertThat(ticks).hasSizeGreaterThan(1);
    for (MatchResult tick : ticks) {
      double room = Double.parseDouble(tick.group(1)) + Double.parseDouble(tick.group(2));
      assertThat(room).as(tick.group(3)).isGreaterThan(DIGIT * tick.group(3).length());
    }
  }
}
