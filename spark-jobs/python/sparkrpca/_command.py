"""The jar and its launcher."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

_HOME = Path(__file__).parent / "home"


def jar_path() -> str:
    """The jar, for the setting `spark.jars` or for `spark-submit --jars`."""
    return str(_HOME / "lib" / "spark-rpca.jar")


def command(*arguments: str) -> list[str]:
    """The command line that runs rpca."""
    return ["bash", str(_HOME / "submit-scripts" / "rpca"), *arguments]


def environment() -> dict[str, str]:
    """This one, with PySpark as the Spark unless SPARK_HOME names another."""
    variables = dict(os.environ)
    pyspark = find_spec("pyspark")
    if not variables.get("SPARK_HOME") and pyspark and pyspark.origin:
        variables["SPARK_HOME"] = str(Path(pyspark.origin).parent)
    return variables


def main() -> None:
    """The rpca command. The launcher replaces this process, and so gets its signals."""
    os.execvpe("bash", command(*sys.argv[1:]), environment())
