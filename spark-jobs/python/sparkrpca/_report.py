"""The report, inline in a notebook."""

from dataclasses import dataclass, field
from html import escape
from os import PathLike
from pathlib import Path


@dataclass(frozen=True)
class Report:
    """One HTML page. Jupyter shows it when it is the value of a cell."""

    html: str = field(repr=False)

    def save(self, path: str | PathLike[str]) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # A frame keeps the page's style and script apart from the notebook's.
        return (
            f'<iframe title="Robust PCA" sandbox="allow-scripts" srcdoc="{escape(self.html)}"'
            ' style="width: 100%; height: 720px; border: 0"></iframe>'
        )


def report(folder: str | PathLike[str]) -> Report:
    """The report in a local folder that `rpca decompose` has written."""
    return Report(Path(folder, "report.html").read_text(encoding="utf-8"))
