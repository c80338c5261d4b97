package org.sparkrpca.jobs.io.parquet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What pandas and Spark note in a footer about the columns: an index, a time zone, a vector type.
 */
record Hints(Map<String, String> notes) {
  private static final String PANDAS = "pandas";
  private static final String SPARK = "org.apache.spark.sql.parquet.row.metadata";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The columns that are a data frame's index. */
  Set<String> index() {
    Set<String> names = new HashSet<>();
    parse(PANDAS).path("index_columns").forEach(name -> names.add(name.asText()));
    return names;
  }

  /**
   * The hints for results, in which some columns have become doubles or lists of them, and those of
   * a partition have been added as strings. Hints of unknown meaning may no longer hold, and go.
   */
  Map<String, String> forResults(Set<String> doubles, Set<String> lists, List<String> added) {
    Map<String, String> result = new HashMap<>(notes);
    result.keySet().removeIf(key -> key.equals(SPARK) || !key.startsWith("org.apache.spark."));
    JsonNode pandas = parse(PANDAS);
    for (JsonNode node : pandas.path("columns")) {
      String name = node.path("field_name").asText();
      if (node instanceof ObjectNode column && (doubles.contains(name) || lists.contains(name))) {
        column.put("pandas_type", lists.contains(name) ? "list[float64]" : "float64");
        column.put("numpy_type", lists.contains(name) ? "object" : "float64").putNull("metadata");
      }
    }
    if (pandas.isObject()) {
      result.put(PANDAS, pandas.toString());
    }
    JsonNode spark = parse(SPARK);
    if (spark.path("fields") instanceof ArrayNode fields) {
      for (JsonNode node : fields) {
        String name = node.path("name").asText();
        if (node instanceof ObjectNode field && doubles.contains(name)) {
          field.put("nullable", true).put("type", "double");
        } else if (node instanceof ObjectNode field && lists.contains(name)) {
          field
              .put("nullable", true)
              .putObject("type")
              .put("type", "array")
              .put("elementType", "double")
              .put("containsNull", true);
        }
      }
      added.forEach(
          name ->
              fields
                  .addObject()
                  .put("name", name)
                  .put("type", "string")
                  .put("nullable", true)
                  .putObject("metadata"));
      result.put(SPARK, spark.toString());
    }
    return result;
  }

  /** A hint that is absent or unreadable says nothing. */
  private JsonNode parse(String key) {
    try {
      return JSON.readTree(Objects.requireNonNullElse(notes.get(key), ""));
    } catch (JsonProcessingException e) {
      return JSON.missingNode();
    }
  }
}
