package org.sparkrpca.jobs.io.table;

/**
 * A column of a table's file.
 *
 * @param name from the header, or else the column's number
 */
public record Column(String name, Content content) {
  /** What a column's cells are. */
  public enum Content {
    NUMBERS,
    /** Numbers that the file marks as the rows' names. */
    INDEX,
    /** Lists of numbers. */
    VECTORS,
    /** Text, dates and everything else. */
    OTHER
  }
}
