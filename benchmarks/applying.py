"""Fits a model on highway's frames 1-1000 and applies it to the rest. It prints the masks'
F-measure beside that of a fit on all frames, and the time beside that of decoding alone."""

import argparse
import json
import os
import statistics
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from processes import ROOT, Runner

HIGHWAY = Path(os.environ.get("RPCA_DATA", ROOT / "../shared/data")) / "highway"
FRAMES = HIGHWAY / "input"

Seconds = tuple[float, float]  # of the work, and of the whole process


def f_measure(runner: Runner, masks: Path, frames: str) -> float:
    flags = ["--truth", HIGHWAY, "--frames", frames, "--json"]
    return float(json.loads(runner.rpca("evaluate", masks, *flags)[1])["fMeasure"])


def applying(runner: Runner, model: Path, frames: str, parts: str) -> Seconds:
    flags = ["--frames", frames, "--out", runner.out, "--overwrite", "--write", parts]
    process, _ = runner.rpca("apply", model, FRAMES, *flags)
    seconds = json.loads((runner.out / "summary.json").read_text())["seconds"]
    return sum(seconds.values()), process


def decoding(runner: Runner, frames: str) -> Seconds:
    run = runner.java("DecodeOnly", FRAMES, *frames.split(":"), heap="3g")
    return run.figures["seconds"], run.seconds


def main() -> None:
    parser = argparse.ArgumentParser(prog="apply", description=__doc__)
    parser.add_argument("--toy", action="store_true", help="a few frames, once")
    parser.add_argument("--repeats", type=int, default=3, help="runs for each median")
    options = parser.parse_args()
    first, split, last = (961, 1000, 1020) if options.toy else (1, 1000, 1700)
    later = f"{split + 1}:{last}"
    with TemporaryDirectory() as name:
        runner = Runner(Path(name))
        fit, whole = Path(name, "fit"), Path(name, "whole")
        for folder, end, part in (fit, split, "model"), (whole, last, "mask"):
            flags = ["--frames", f"{first}:{end}", "--write", part]
            runner.rpca("decompose", FRAMES, "--out", folder, *flags)

        apply = partial(applying, runner, fit, later)
        jobs = {
            "Decoding alone": partial(decoding, runner, later),
            "apply, masks": partial(apply, "mask"),
            "apply, all parts": partial(apply, "mask,low-rank,sparse"),
        }
        print("| Job | Seconds | Ratio | With the start of Java and Spark |")
        print("| --- | --- | --- | --- |")
        floor = 0.0
        for title, job in jobs.items():
            runs = [job() for _ in range(1 if options.toy else options.repeats)]
            seconds, process = map(statistics.median, zip(*runs, strict=True))
            floor = floor or seconds
            print(
                f"| {title} | {seconds:.1f} | {seconds / floor:.1f} | {process:.1f} |"
            )

        applied, refitted = (f_measure(runner, m, later) for m in (runner.out, whole))
        print(
            f"\nF on frames {later}: {applied:.3f} applied, {refitted:.3f} fitted on all"
        )


if __name__ == "__main__":
    main()
