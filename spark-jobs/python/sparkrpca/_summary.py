"""The training summary."""

from dataclasses import dataclass, field
from typing import Any

from sparkrpca._report import Report


@dataclass(frozen=True)
class RobustPCASummary:
    """How a fit went, in the terms of summary.json. Jupyter shows its report."""

    solver: str
    status: str
    numRows: int
    iterations: int
    rank: int
    objective: float
    residual: float
    dualityGap: float | None
    singularValues: list[float]
    blas: str
    warnings: list[str]
    parameters: dict[str, Any] = field(repr=False)
    history: list[dict[str, Any]] = field(repr=False)
    report: Report = field(repr=False)

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def from_java(summary: Any) -> RobustPCASummary:
    gap = summary.dualityGap()
    columns = ("number", "rank", "residual", "change", "svd", "seconds")
    return RobustPCASummary(
        solver=summary.solver(),
        status=summary.status().name().lower().replace("_", "-"),
        numRows=summary.numRows(),
        iterations=summary.iterations(),
        rank=summary.rank(),
        objective=summary.objective(),
        residual=summary.residual(),
        dualityGap=gap.getAsDouble() if gap.isPresent() else None,
        singularValues=list(summary.singularValues()),
        blas=summary.blas(),
        warnings=list(summary.warnings()),
        parameters={
            name: value if isinstance(value, str | float | int) else list(value)
            for name, value in summary.parameters().items()
        },
        history=[
            {name: getattr(step, name)() for name in columns}
            for step in summary.history()
        ],
        report=Report(summary.report()),
    )
