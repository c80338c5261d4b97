package org.sparkrpca.ml;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/**
 * The params of {@link RobustPCA} and its model. One that has no default leaves the choice to the
 * solver, and its getter throws until it is set.
 *
 * @param <S> the stage, which setters return
 */
public interface RobustPCAParams<S> extends Params {
  /** For the methods of this interface only. */
  ParamSet paramSet();

  /** Sets a param, and returns the stage. */
  <T> S with(Param<T> param, T value);

  /** The vector or array column to split. */
  default Param<String> inputCol() {
    return paramSet().inputCol;
  }

  default String getInputCol() {
    return getOrDefault(inputCol());
  }

  default S setInputCol(String value) {
    return with(inputCol(), value);
  }

  /** The numeric columns to split, instead of inputCol. */
  default StringArrayParam inputCols() {
    return paramSet().inputCols;
  }

  default String[] getInputCols() {
    return getOrDefault(inputCols());
  }

  default S setInputCols(String[] value) {
    return with(inputCols(), value);
  }

  /** The output column of expected values; empty for none. */
  default Param<String> lowRankCol() {
    return paramSet().lowRankCol;
  }

  default String getLowRankCol() {
    return getOrDefault(lowRankCol());
  }

  default S setLowRankCol(String value) {
    return with(lowRankCol(), value);
  }

  /** The output column of outliers; empty for none. */
  default Param<String> sparseCol() {
    return paramSet().sparseCol;
  }

  default String getSparseCol() {
    return getOrDefault(sparseCol());
  }

  default S setSparseCol(String value) {
    return with(sparseCol(), value);
  }

  /** The output column of coordinates in the basis; empty for none. */
  default Param<String> scoresCol() {
    return paramSet().scoresCol;
  }

  default String getScoresCol() {
    return getOrDefault(scoresCol());
  }

  default S setScoresCol(String value) {
    return with(scoresCol(), value);
  }

  /** The output column of each row's largest score; empty for none. */
  default Param<String> anomalyScoreCol() {
    return paramSet().anomalyScoreCol;
  }

  default String getAnomalyScoreCol() {
    return getOrDefault(anomalyScoreCol());
  }

  default S setAnomalyScoreCol(String value) {
    return with(anomalyScoreCol(), value);
  }

  /** Entries more than so many deviations of the noise from L are outliers. */
  default DoubleParam cutoff() {
    return paramSet().cutoff;
  }

  default double getCutoff() {
    return (Double) getOrDefault(cutoff());
  }

  default S setCutoff(double value) {
    return with(cutoff(), value);
  }

  /** "auto", or the name of a convex or nonconvex solver. */
  default Param<String> solver() {
    return paramSet().solver;
  }

  default String getSolver() {
    return getOrDefault(solver());
  }

  /** "table" if each column has its own unit, "matrix" if all have one. */
  default Param<String> kind() {
    return paramSet().kind;
  }

  default String getKind() {
    return getOrDefault(kind());
  }

  /** For auto: the rank of L. */
  default IntParam rank() {
    return paramSet().rank;
  }

  default int getRank() {
    return (Integer) getOrDefault(rank());
  }

  /** A cap on the rank of L. */
  default IntParam maxRank() {
    return paramSet().maxRank;
  }

  default int getMaxRank() {
    return (Integer) getOrDefault(maxRank());
  }

  /** For auto and convex solvers: the noise's standard deviation in every entry. */
  default DoubleParam noise() {
    return paramSet().noise;
  }

  default double getNoise() {
    return (Double) getOrDefault(noise());
  }

  /** For convex solvers: the weight of the sparse term. */
  default DoubleParam xi() {
    return paramSet().xi;
  }

  default double getXi() {
    return (Double) getOrDefault(xi());
  }

  /** For nonconvex solvers: the weight of the penalty on S. */
  default DoubleParam mu() {
    return paramSet().mu;
  }

  default double getMu() {
    return (Double) getOrDefault(mu());
  }

  /** For nonconvex solvers: bridge, fraction, logistic, scad, mcp or hard. */
  default Param<String> penalty() {
    return paramSet().penalty;
  }

  default String getPenalty() {
    return getOrDefault(penalty());
  }

  /** For nonconvex solvers: the penalty's p or alpha. */
  default DoubleParam penaltyShape() {
    return paramSet().penaltyShape;
  }

  default double getPenaltyShape() {
    return (Double) getOrDefault(penaltyShape());
  }

  /** For nonconvex solvers: the weight of the nuclear norm of L. */
  default DoubleParam nuclearNorm() {
    return paramSet().nuclearNorm;
  }

  default double getNuclearNorm() {
    return (Double) getOrDefault(nuclearNorm());
  }

  /** The bound in the stopping rule. */
  default DoubleParam tol() {
    return paramSet().tol;
  }

  default double getTol() {
    return (Double) getOrDefault(tol());
  }

  /** The iteration limit. */
  default IntParam maxIter() {
    return paramSet().maxIter;
  }

  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  /** Seeds the iterative SVDs. */
  default LongParam seed() {
    return paramSet().seed;
  }

  default long getSeed() {
    return (Long) getOrDefault(seed());
  }
}
