package org.sparkrpca.jobs.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Markup. Text becomes markup only by being escaped, so no name or label can add any. */
record Html(String markup) {
  static final Html NONE = new Html("");

  private static final int LONGEST_TEXT = 400;

  /** Fills the template's %s with the arguments, escaping all that are not markup already. */
  static Html of(String template, Object... arguments) {
    Object[] parts = Arrays.stream(arguments).map(Html::render).toArray();
    return new Html(String.format(Locale.ROOT, template, parts));
  }

  static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::markup).collect(joining("\n")));
  }

  /** A table; with no headings, it has no head. */
  static Html table(List<String> headings, Stream<? extends List<?>> rows) {
    return of(
        "<table>%s%s</table>",
        headings.isEmpty() ? NONE : row("<th>%s</th>", headings),
        join(rows.map(cells -> row("<td>%s</td>", cells))));
  }

  /** Five significant digits, without an exponent where that is readable. */
  static String number(double value) {
    if (!Double.isFinite(value)) {
      return "–";
    }
    double size = Math.abs(value);
    if (size != 0 && (size < 1e-3 || size >= 1e9)) {
      return String.format(Locale.ROOT, "%.3e", value).replaceFirst("\\.?0*e\\+?(-?)0?", "e$1");
    }
    return BigDecimal.valueOf(value)
        .round(new MathContext(size < 1e5 ? 5 : 9))
        .stripTrailingZeros()
        .toPlainString();
  }

  private static Html row(String cell, List<?> values) {
    return of("<tr>%s</tr>", join(values.stream().map(value -> of(cell, value))));
  }

  private static String render(Object value) {
    if (value instanceof Html html) {
      return html.markup;
    }
    String text = value instanceof Double real ? number(real) : value.toString();
    return StringUtils.replaceEach(
        StringUtils.abbreviate(text, "…", LONGEST_TEXT),
        new String[] {"&", "<", ">", "\"", "'"},
        new String[] {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"});
  }
}
