package org.sparkrpca.jobs.io.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a cell is, before it is known whether its file writes a decimal point or a comma. */
public enum Spelling {
  BLANK,
  /** NA, NaN, null and the like. */
  MISSING,
  /** 12 or 1e3, which need no decimal mark. */
  WHOLE,
  /** 1.5 or 1,234.5. */
  POINT,
  /** 1,5 or 1.234,5. */
  COMMA,
  /** 1.234, which is a thousand times more where the decimal mark is a comma. */
  POINT_OR_THOUSANDS,
  /** 1,234. */
  COMMA_OR_THOUSANDS,
  INFINITE,
  /** $5, 5%, (5) or 5-: meant as a number, and not one. */
  DECORATED,
  TEXT;

  private static final char MINUS = '−';
  private static final Set<String> ABSENT =
      Set.of("na", "n/a", "#n/a", "<na>", "nan", "-nan", "+nan", "null", "none", "\\n");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?(inf|infinity|∞)");
  private static final Pattern DECORATION =
      Pattern.compile("^[-(]*\\p{Sc}\\h*|^\\(|\\h*[\\p{Sc}%)-]$");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,'’\\h])\\d{3}(?:\\1\\d{3}){0,6}(?:([.,])\\d+)?");
  private static final Pattern ADDRESS = Pattern.compile("\\d+(\\.\\d+){3}");

  /** Classifies a cell that has no spaces around it. */
  public static Spelling of(String cell) {
    Spelling simple = simple(cell);
    if (simple != TEXT) {
      return simple;
    }
    if (cell.length() <= 4 && ABSENT.contains(cell.toLowerCase(Locale.ROOT))) {
      return MISSING;
    }
    if (cell.length() > 40) {
      return TEXT;
    }
    if (INFINITY.matcher(cell).matches()) {
      return INFINITE;
    }
    if (cell.indexOf(MINUS) >= 0) {
      return of(cell.replace(MINUS, '-'));
    }
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      return ADDRESS.matcher(cell).matches() ? TEXT : grouped(grouped.group(1), grouped.group(2));
    }
    String bare = DECORATION.matcher(cell).replaceAll("");
    return bare.length() < cell.length() && of(bare).isNumber() ? DECORATED : TEXT;
  }

  /** The value of a cell that is a number with the given decimal mark, and NaN if it is absent. */
  public static double value(String cell, char decimalMark) {
    Spelling simple = simple(cell);
    if (simple == WHOLE
        || (decimalMark == '.' && (simple == POINT || simple == POINT_OR_THOUSANDS))) {
      return NumberInput.parseDouble(cell, true);
    }
    if (simple == BLANK || (simple == TEXT && of(cell) == MISSING)) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i) == MINUS ? '-' : cell.charAt(i);
      if (c == decimalMark) {
        plain.append('.');
      } else if (isDigit(c) || "+-eE".indexOf(c) >= 0) {
        plain.append(c);
      }
    }
    return NumberInput.parseDouble(plain.toString(), true);
  }

  public boolean isNumber() {
    return compareTo(WHOLE) >= 0 && compareTo(COMMA_OR_THOUSANDS) <= 0;
  }

  /** Whether the cell tells that its column is one of numbers. */
  public boolean isMeantAsNumber() {
    return isNumber() || this == INFINITE || this == DECORATED;
  }

  private static Spelling grouped(String separator, @Nullable String mark) {
    if (separator.equals(mark)) {
      return TEXT;
    }
    if (separator.equals(",") || ".".equals(mark)) {
      return POINT;
    }
    return separator.equals(".") || mark != null ? COMMA : WHOLE;
  }

  /** A sign, digits around at most one mark, and an exponent; anything else is text here. */
  private static Spelling simple(String cell) {
    if (cell.isEmpty()) {
      return BLANK;
    }
    int first = afterSign(cell, 0);
    int markAt = afterDigits(cell, first);
    char mark = markAt < cell.length() ? cell.charAt(markAt) : ' ';
    boolean marked = mark == '.' || mark == ',';
    int end = marked ? afterDigits(cell, markAt + 1) : markAt;
    int decimals = marked ? end - markAt - 1 : 0;
    if (markAt == first && decimals == 0) {
      return TEXT;
    }
    boolean exponent = end < cell.length();
    if (exponent) {
      int digits = afterSign(cell, end + 1);
      if (Character.toLowerCase(cell.charAt(end)) != 'e'
          || digits == cell.length()
          || afterDigits(cell, digits) < cell.length()) {
        return TEXT;
      }
    }
    if (!marked) {
      return WHOLE;
    }
    if (!exponent
        && decimals == 3
        && markAt > first
        && markAt <= first + 3
        && cell.charAt(first) != '0') {
      return mark == '.' ? POINT_OR_THOUSANDS : COMMA_OR_THOUSANDS;
    }
    return mark == '.' ? POINT : COMMA;
  }

  private static int afterSign(String cell, int at) {
    return at < cell.length() && (cell.charAt(at) == '-' || cell.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String cell, int from) {
    int at = from;
    while (at < cell.length() && isDigit(cell.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
