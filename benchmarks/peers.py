"""Runs one peer on an array of frames, and prints its figures as one line of JSON."""

import contextlib
import io
import json
import resource
import sys
import time
from typing import Any

import footage
import numpy as np
from numpy.typing import NDArray
from processes import MAXRSS_UNIT
from pyrpca import rpca_pcp_ialm  # type: ignore[import-untyped]
from rpca import RobustPCA  # type: ignore[import-untyped]
from threadpoolctl import threadpool_info  # type: ignore[import-untyped]

Matrix = NDArray[np.float64]


def inexact_alm(d: Matrix) -> tuple[Matrix, Matrix]:
    low_rank, sparse = rpca_pcp_ialm(d, 1 / np.sqrt(max(d.shape)), tol=1e-7)
    return low_rank, sparse


def acc_alt_proj(d: Matrix) -> tuple[Matrix, Matrix]:
    fit = RobustPCA(n_components=2).fit(d)
    # It takes each frame's mean out first.
    fit.low_rank_ += fit.mean_
    return fit.low_rank_, fit.sparse_


def quality(d: Matrix, low_rank: Matrix, sparse: Matrix) -> dict[str, float]:
    # The eigenvalues blur the sum by about 1e-5 of it; an SVD would take a minute.
    squares = np.linalg.eigvalsh(low_rank.T @ low_rank).clip(0)
    return {
        "objective": np.sqrt(squares).sum()
        + np.abs(sparse).sum() / np.sqrt(max(d.shape)),
        "norm": float(np.linalg.norm(d)),
        "residual": float(np.linalg.norm(d - low_rank - sparse) / np.linalg.norm(d)),
        "meanDeviation": float(np.abs(d - low_rank).mean()),
    }


def main(peer: str, frames: str) -> None:
    d = footage.as_matrix(np.load(frames))
    solve = {"pyrpca": inexact_alm, "rpca": acc_alt_proj}[peer]
    chatter = io.StringIO()
    start = time.perf_counter()
    with contextlib.redirect_stdout(chatter):
        low_rank, sparse = solve(d)
    figures: dict[str, Any] = {
        "seconds": time.perf_counter() - start,
        "bytes": MAXRSS_UNIT * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
        # Both print a line for each iteration, and one at the end.
        "iterations": len(chatter.getvalue().splitlines()) - 1,
        "kernels": sorted(
            {
                f"{pool.get('architecture')} on {pool['num_threads']} threads"
                for pool in threadpool_info()
                if pool["prefix"] == "libscipy_openblas"
            }
        ),
    }
    print(json.dumps(figures | quality(d, low_rank, sparse)))


if __name__ == "__main__":
    main(*sys.argv[1:])
