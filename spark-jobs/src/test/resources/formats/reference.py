"""Lists what NumPy, SciPy and h5py read from a folder of files, for our readers to match.

Usage: reference.py FOLDER. Each line has, between tabs: a file, a variable or "-", and either the
shape and entries of the matrix or the word that a refusal must hold.
"""

import io
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import scipy.io
import scipy.sparse


def expectation(array: Any, frame_axis: int) -> str:
    """A clip has one frame in each column."""
    array = array.toarray() if scipy.sparse.issparse(array) else np.asarray(array)
    if array.dtype.kind == "c":
        return "complex"
    if array.dtype.kind in "US":
        return "text"
    if array.dtype.kind in "OV":
        return "struct" if array.dtype.names else "cell"
    if array.size == 0:
        return "empty"
    if array.ndim > 2:
        array = np.moveaxis(array, frame_axis, -1).reshape(-1, array.shape[frame_axis])
    matrix = array.reshape(len(array) if array.ndim else 1, -1).astype(float)
    entries = " ".join(float(x).hex() for x in matrix.ravel())
    return f"{len(matrix)}\t{entries.replace('nan', 'NaN').replace('inf', 'Infinity')}"


def from_hdf5(node: Any) -> str:
    kind = node.attrs["MATLAB_class"].decode()
    if kind in ("char", "cell", "struct"):
        return "text" if kind == "char" else kind
    if "MATLAB_empty" in node.attrs:
        return "empty"
    if "MATLAB_sparse" not in node.attrs:
        return "complex" if node.dtype.names else expectation(node[()].T, -1)
    shape = (int(node.attrs["MATLAB_sparse"]), len(node["jc"]) - 1)
    if "data" not in node:
        return expectation(np.zeros(shape), -1)
    if node["data"].dtype.names:
        return "complex"
    parts = (node["data"][()], node["ir"][()], node["jc"][()])
    return expectation(scipy.sparse.csc_matrix(parts, shape), -1)


def as_matrix(text: str) -> str:
    """SciPy takes no Matrix Market vectors, so one is rewritten as a column."""
    banner, *lines = text.splitlines()
    if " vector " not in banner:
        return text
    if "array" in banner:
        lines[0] += " 1"
    else:
        lines = [line.replace(" ", " 1 ", 1) for line in lines]
    return "\n".join([banner.replace("vector", "matrix"), *lines, ""])


def cases(file: Path) -> Iterator[tuple[str, str]]:
    if file.suffix == ".npy":
        yield "-", expectation(np.load(file), 0)
    elif file.suffix == ".mtx":
        yield (
            "-",
            expectation(scipy.io.mmread(io.StringIO(as_matrix(file.read_text()))), 0),
        )
    elif file.suffix == ".mat" and h5py.is_hdf5(file):
        with h5py.File(file) as variables:
            yield from (
                (k, from_hdf5(v)) for k, v in variables.items() if k != "#refs#"
            )
    elif file.suffix == ".mat":
        loaded = scipy.io.loadmat(file)
        yield from ((k, expectation(v, -1)) for k, v in loaded.items() if k[:2] != "__")


if __name__ == "__main__":
    for path in sorted(Path(sys.argv[1]).rglob("*.*")):
        for variable, expected in cases(path):
            print(path, variable, expected, sep="\t")
