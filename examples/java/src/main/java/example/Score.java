package example;

import java.io.IOException;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkrpca.ml.RobustPCAModel;

/** {@code Score CSV PIPELINE...} prints the outliers in each row, by each saved pipeline. */
public final class Score {
  private Score() {}

  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("Score").getOrCreate()) {
      Dataset<Row> rows =
          spark.read().option("header", true).option("inferSchema", true).csv(arguments[0]);
      for (int i = 1; i < arguments.length; i++) {
        PipelineModel pipeline = PipelineModel.load(arguments[i]);
        RobustPCAModel last = (RobustPCAModel) pipeline.stages()[pipeline.stages().length - 1];
        for (Row row : pipeline.transform(rows).collectAsList()) {
          System.out.println(row.<Vector>getAs(last.getSparseCol()));
        }
      }
    }
  }
}
