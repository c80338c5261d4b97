"""Writes files with NumPy, SciPy, h5py and pandas, and opens what we make of them.

Usage: samples.py make FOLDER, and then samples.py check FOLDER. By then FOLDER/NAME.out must hold,
for each sample NAME, a "sparse" file with its values negated.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

Sample = tuple[str, Callable[[Path], object], Callable[[Path], None]]


def same(actual: Any, expected: Any) -> None:
    assert actual.shape == expected.shape, (actual.shape, expected.shape)
    np.testing.assert_array_equal(actual, 0 - np.asarray(expected, dtype=float))


def npy(name: str, array: Any) -> Sample:
    return (
        name,
        lambda p: np.save(p, array),
        lambda o: same(np.load(o / "sparse.npy"), array),
    )


def mat(name: str, array: Any, write: Callable[[Path, Any], None]) -> Sample:
    dense = array.toarray() if scipy.sparse.issparse(array) else array
    return (
        name,
        lambda p: write(p, array),
        lambda o: same(scipy.io.loadmat(o / "sparse.mat")["d"], dense),
    )


def level5(path: Path, array: Any) -> None:
    scipy.io.savemat(path, {"d": array, "note": "text"}, do_compression=True)


def hdf5(chunks: tuple[int, ...] | None) -> Callable[[Path, Any], None]:
    def write(path: Path, array: Any) -> None:
        with h5py.File(path, "w", userblock_size=512) as file:
            data = file.create_dataset(
                "d", data=array.T, chunks=chunks, compression=chunks and 1
            )
            data.attrs["MATLAB_class"] = np.bytes_(
                array.dtype.name.replace("float64", "double")
            )
        with path.open("r+b") as raw:
            raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

    return write


def table(
    name: str, frame: Any, write: Callable[[Path], object], read: Callable[[Path], Any]
) -> Sample:
    def check(out: Path) -> None:
        expected = frame.copy()
        for column in ("a", "b c", "n"):
            expected[column] = 0 - frame[column].astype(float)
        exact = name.endswith(".parquet")
        pd.testing.assert_frame_equal(
            read(out), expected, check_dtype=exact, check_exact=True
        )
        anomalies = pd.read_csv(out / "anomalies.csv")
        assert anomalies["score"].is_monotonic_decreasing
        assert len(anomalies) == (expected[["a", "b c", "n"]].abs() > 4).sum().sum()

    return name, write, check


def tables(random: np.random.Generator) -> Iterator[Sample]:
    rows = 200_000
    frame = pd.DataFrame(
        {
            "site": random.choice(["Zürich", 'a "b", c', "雷"], rows),
            "a": random.normal(size=rows),
            "b c": random.normal(size=rows).astype(np.float32).astype(float),
            "n": pd.array(random.choice(np.array([1, 2, None]), rows), dtype="Int64"),
        }
    )

    def from_csv(out: Path) -> Any:
        return pd.read_csv(
            out / "sparse.csv", index_col=0, float_precision="round_trip"
        )

    def from_parquet(out: Path) -> Any:
        return pd.read_parquet(out / "sparse.parquet")

    yield table("indexed.csv.gz", frame, frame.to_csv, from_csv)
    few = frame[:500]
    yield table(
        "german.csv", few, lambda p: few.to_csv(p, sep=";", decimal=","), from_csv
    )
    times = pd.date_range(
        "2024-03-30", periods=rows, freq="1001ns", tz="Europe/Paris", name="at"
    )
    timed = frame.set_index(pd.DatetimeIndex(times, freq=None))
    yield table(
        "timed.parquet",
        timed,
        lambda p: timed.to_parquet(p, row_group_size=70_000),
        from_parquet,
    )
    mixed = few.sample(frac=1, random_state=1)
    yield table(
        "shuffled.parquet",
        mixed,
        lambda p: mixed.to_parquet(p, compression="zstd"),
        from_parquet,
    )


def samples() -> Iterator[Sample]:
    random = np.random.default_rng(1)
    large = random.normal(size=(30_011, 41))
    clip = random.integers(0, 256, size=(5, 6, 7, 3), dtype=np.uint8)
    sparse = scipy.sparse.random(30, 20, 0.1, "csc", random_state=random)
    small = large[:9, :4]
    yield npy("large.npy", large)
    yield npy("half.npy", np.asfortranarray(small.astype(">f2")))
    yield npy("series.npy", large[:9, 0].astype(np.float32))
    yield npy("clip.npy", clip)
    yield npy("planar.npy", np.asfortranarray(clip.transpose(0, 3, 1, 2)))
    yield mat("wide.mat", small.T.astype(np.float32), level5)
    yield mat("clip.mat", clip.transpose(1, 2, 3, 0), level5)
    yield mat("sparse.mat", sparse, level5)
    yield mat("chunked.mat", large, hdf5((16, 1000)))
    yield mat("contiguous.mat", clip[..., 0].astype(np.uint16), hdf5(None))
    yield (
        "sparse.mtx",
        lambda p: scipy.io.mmwrite(p, sparse),
        lambda o: same(scipy.io.mmread(o / "sparse.mtx"), sparse.toarray()),
    )
    yield (
        "savetxt.txt",
        lambda p: np.savetxt(p, small),
        lambda o: same(np.loadtxt(o / "sparse.csv", delimiter=","), small),
    )
    yield from tables(random)


if __name__ == "__main__":
    folder = Path(sys.argv[2])
    for sample, make, verify in samples():
        print(sample, flush=True)
        if sys.argv[1] == "make":
            make(folder / sample)
        else:
            verify(folder / f"{sample}.out")
