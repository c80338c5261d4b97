"""PySpark finds a saved stage's Python class by importing the name of its Java class."""

from sparkrpca import RobustPCA, RobustPCAModel

__all__ = ["RobustPCA", "RobustPCAModel"]
