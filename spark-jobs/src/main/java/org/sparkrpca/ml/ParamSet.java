package org.sparkrpca.ml;

import java.io.Serializable;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.sparkrpca.solvers.auto.Noise;

/**
 * The {@link Param} objects of one stage. An interface can hold no fields, and the estimator and
 * the model have no class in common.
 */
public final class ParamSet implements Serializable {
  private static final long serialVersionUID = 1;

  final Param<String> inputCol;
  final StringArrayParam inputCols;
  final Param<String> lowRankCol;
  final Param<String> sparseCol;
  final Param<String> scoresCol;
  final Param<String> anomalyScoreCol;
  final DoubleParam cutoff;
  final Param<String> solver;
  final Param<String> kind;
  final IntParam rank;
  final IntParam maxRank;
  final DoubleParam noise;
  final DoubleParam xi;
  final DoubleParam mu;
  final Param<String> penalty;
  final DoubleParam penaltyShape;
  final DoubleParam nuclearNorm;
  final DoubleParam tol;
  final IntParam maxIter;
  final LongParam seed;

  /** The stage must have its uid by now. */
  ParamSet(Params stage) {
    inputCol = new Param<>(stage, "inputCol", "the vector or array column to split");
    inputCols =
        new StringArrayParam(
            stage, "inputCols", "the numeric columns to split, instead of inputCol");
    lowRankCol =
        new Param<>(stage, "lowRankCol", "the output column of expected values; empty for none");
    sparseCol = new Param<>(stage, "sparseCol", "the output column of outliers; empty for none");
    scoresCol =
        new Param<>(
            stage, "scoresCol", "the output column of coordinates in the basis; empty for none");
    anomalyScoreCol =
        new Param<>(
            stage,
            "anomalyScoreCol",
            "the output column of each row's largest score; empty for none");
    cutoff =
        new DoubleParam(
            stage,
            "cutoff",
            "entries more than so many deviations of the noise from L are outliers",
            ParamValidators.gtEq(0));
    solver =
        new Param<>(
            stage,
            "solver",
            "auto, or the name of a convex or nonconvex solver",
            ParamValidators.inArray(SolverChoice.names()));
    kind =
        new Param<>(
            stage,
            "kind",
            "table if each column has its own unit, matrix if all have one",
            ParamValidators.inArray(new String[] {"table", "matrix"}));
    rank = new IntParam(stage, "rank", "auto: the rank of L", ParamValidators.gtEq(1));
    maxRank = new IntParam(stage, "maxRank", "a cap on the rank of L", ParamValidators.gtEq(1));
    noise =
        new DoubleParam(
            stage,
            "noise",
            "auto and convex solvers: the noise's standard deviation in every entry",
            ParamValidators.gtEq(0));
    xi =
        new DoubleParam(
            stage, "xi", "convex solvers: the weight of the sparse term", ParamValidators.gt(0));
    mu =
        new DoubleParam(
            stage,
            "mu",
            "nonconvex solvers: the weight of the penalty on S",
            ParamValidators.gt(0));
    penalty =
        new Param<>(
            stage,
            "penalty",
            "nonconvex solvers: bridge, fraction, logistic, scad, mcp or hard",
            ParamValidators.inArray(SolverChoice.penalties()));
    penaltyShape =
        new DoubleParam(
            stage,
            "penaltyShape",
            "nonconvex solvers: the penalty's p or alpha",
            ParamValidators.gt(0));
    nuclearNorm =
        new DoubleParam(
            stage,
            "nuclearNorm",
            "nonconvex solvers: the weight of the nuclear norm of L",
            ParamValidators.gt(0));
    tol =
        new DoubleParam(
            stage,
            "tol",
            "the bound in the stopping rule",
            ParamValidators.inRange(0, 1, true, false));
    maxIter = new IntParam(stage, "maxIter", "the iteration limit", ParamValidators.gtEq(1));
    seed = new LongParam(stage, "seed", "seeds the iterative SVDs");
  }

  /** The stage must hold this set by now, since it looks up all its params and remembers them. */
  void setDefaults(Params stage) {
    stage.setDefault(inputCol, "features");
    stage.setDefault(lowRankCol, "lowRank");
    stage.setDefault(sparseCol, "sparse");
    stage.setDefault(scoresCol, "scores");
    stage.setDefault(anomalyScoreCol, "anomalyScore");
    stage.setDefault(cutoff, Noise.CUTOFF);
    stage.setDefault(solver, "auto");
    stage.setDefault(kind, "table");
  }
}
