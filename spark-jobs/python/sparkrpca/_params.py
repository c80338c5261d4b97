"""The params of the stages. Their defaults and their ranges are those of the Java classes."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark.ml.param import Param, Params, TypeConverters

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")


def _param(name: str, doc: str, converter: Callable[[Any], T]) -> Param[T]:
    return Param(Params._dummy(), name, doc, converter)


class RobustPCAParams(Params):
    """What the estimator and the model share."""

    inputCol = _param(
        "inputCol", "the vector or array column to split", TypeConverters.toString
    )
    inputCols = _param(
        "inputCols",
        "the numeric columns to split, instead of inputCol",
        TypeConverters.toListString,
    )
    lowRankCol = _param(
        "lowRankCol",
        "the output column of expected values; empty for none",
        TypeConverters.toString,
    )
    sparseCol = _param(
        "sparseCol",
        "the output column of outliers; empty for none",
        TypeConverters.toString,
    )
    scoresCol = _param(
        "scoresCol",
        "the output column of coordinates in the basis; empty for none",
        TypeConverters.toString,
    )
    anomalyScoreCol = _param(
        "anomalyScoreCol",
        "the output column of each row's largest score; empty for none",
        TypeConverters.toString,
    )
    cutoff = _param(
        "cutoff",
        "entries more than so many deviations of the noise from L are outliers",
        TypeConverters.toFloat,
    )
    solver = _param(
        "solver",
        "auto, or the name of a convex or nonconvex solver",
        TypeConverters.toString,
    )
    kind = _param(
        "kind",
        "table if each column has its own unit, matrix if all have one",
        TypeConverters.toString,
    )
    rank = _param("rank", "auto: the rank of L", TypeConverters.toInt)
    maxRank = _param("maxRank", "a cap on the rank of L", TypeConverters.toInt)
    noise = _param(
        "noise",
        "auto and convex solvers: the noise's standard deviation in every entry",
        TypeConverters.toFloat,
    )
    xi = _param(
        "xi", "convex solvers: the weight of the sparse term", TypeConverters.toFloat
    )
    mu = _param(
        "mu",
        "nonconvex solvers: the weight of the penalty on S",
        TypeConverters.toFloat,
    )
    penalty = _param(
        "penalty",
        "nonconvex solvers: bridge, fraction, logistic, scad, mcp or hard",
        TypeConverters.toString,
    )
    penaltyShape = _param(
        "penaltyShape",
        "nonconvex solvers: the penalty's p or alpha",
        TypeConverters.toFloat,
    )
    nuclearNorm = _param(
        "nuclearNorm",
        "nonconvex solvers: the weight of the nuclear norm of L",
        TypeConverters.toFloat,
    )
    tol = _param("tol", "the bound in the stopping rule", TypeConverters.toFloat)
    maxIter = _param("maxIter", "the iteration limit", TypeConverters.toInt)
    seed = _param("seed", "seeds the iterative SVDs", TypeConverters.toInt)

    def getInputCol(self) -> str:
        return self.getOrDefault(self.inputCol)

    def getInputCols(self) -> list[str]:
        return self.getOrDefault(self.inputCols)

    def getLowRankCol(self) -> str:
        return self.getOrDefault(self.lowRankCol)

    def getSparseCol(self) -> str:
        return self.getOrDefault(self.sparseCol)

    def getScoresCol(self) -> str:
        return self.getOrDefault(self.scoresCol)

    def getAnomalyScoreCol(self) -> str:
        return self.getOrDefault(self.anomalyScoreCol)

    def getCutoff(self) -> float:
        return self.getOrDefault(self.cutoff)

    def getSolver(self) -> str:
        return self.getOrDefault(self.solver)

    def getKind(self) -> str:
        return self.getOrDefault(self.kind)

    def getRank(self) -> int:
        return self.getOrDefault(self.rank)

    def getMaxRank(self) -> int:
        return self.getOrDefault(self.maxRank)

    def getNoise(self) -> float:
        return self.getOrDefault(self.noise)

    def getXi(self) -> float:
        return self.getOrDefault(self.xi)

    def getMu(self) -> float:
        return self.getOrDefault(self.mu)

    def getPenalty(self) -> str:
        return self.getOrDefault(self.penalty)

    def getPenaltyShape(self) -> float:
        return self.getOrDefault(self.penaltyShape)

    def getNuclearNorm(self) -> float:
        return self.getOrDefault(self.nuclearNorm)

    def getTol(self) -> float:
        return self.getOrDefault(self.tol)

    def getMaxIter(self) -> int:
        return self.getOrDefault(self.maxIter)

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)

    def setInputCol(self, value: str) -> Self:
        return self._set(inputCol=value)

    def setInputCols(self, value: list[str]) -> Self:
        return self._set(inputCols=value)

    def setLowRankCol(self, value: str) -> Self:
        return self._set(lowRankCol=value)

    def setSparseCol(self, value: str) -> Self:
        return self._set(sparseCol=value)

    def setScoresCol(self, value: str) -> Self:
        return self._set(scoresCol=value)

    def setAnomalyScoreCol(self, value: str) -> Self:
        return self._set(anomalyScoreCol=value)

    def setCutoff(self, value: float) -> Self:
        return self._set(cutoff=value)


class SolverSetters(RobustPCAParams):
    """What only the estimator can change."""

    def setSolver(self, value: str) -> Self:
        return self._set(solver=value)

    def setKind(self, value: str) -> Self:
        return self._set(kind=value)

    def setRank(self, value: int) -> Self:
        return self._set(rank=value)

    def setMaxRank(self, value: int) -> Self:
        return self._set(maxRank=value)

    def setNoise(self, value: float) -> Self:
        return self._set(noise=value)

    def setXi(self, value: float) -> Self:
        return self._set(xi=value)

    def setMu(self, value: float) -> Self:
        return self._set(mu=value)

    def setPenalty(self, value: str) -> Self:
        return self._set(penalty=value)

    def setPenaltyShape(self, value: float) -> Self:
        return self._set(penaltyShape=value)

    def setNuclearNorm(self, value: float) -> Self:
        return self._set(nuclearNorm=value)

    def setTol(self, value: float) -> Self:
        return self._set(tol=value)

    def setMaxIter(self, value: int) -> Self:
        return self._set(maxIter=value)

    def setSeed(self, value: int) -> Self:
        return self._set(seed=value)
