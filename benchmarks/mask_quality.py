"""Prints the F-measure of four ways to find the foreground, on three labelled clips."""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import clips
import cv2
import numpy as np
from clips import Clip, Masks
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent

# Exact PCP reaches a rank above 1,000 on highway, which takes too long at full size.
PCP_WIDTH, PCP_HEIGHT = 160, 120


def rpca(clip: Clip, *flags: str) -> Masks:
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch) / "out"
        command: list[str | Path] = [
            ROOT / "submit-scripts" / "rpca",
            "decompose",
            clip.path,
            "--out",
            out,
        ]
        done = subprocess.run(
            [*command, "--write", "mask", *flags],
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            raise SystemExit(
                f"rpca ended with exit code {done.returncode}:\n{done.stderr}"
            )
        files = sorted((out / "mask").glob("*.png"))
        return np.stack(
            [clips.read_image(file, cv2.IMREAD_GRAYSCALE) > 0 for file in files]
        )


def exact_pcp(clip: Clip) -> Masks:
    large = clip.frames.shape[2] >= 2 * PCP_WIDTH
    resize = ["--resize", f"{PCP_WIDTH}x{PCP_HEIGHT}"] if large else []
    return rpca(clip, "--solver", "iadm", "--tol", "1e-5", *resize)


def cleaned(mask: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The product's clean-up: a majority vote and a closing."""
    side = 5 if min(mask.shape) >= 96 else 3
    window = np.ones((side, side), np.uint8)
    signs = np.where(mask, 1, -1).astype(np.float32)
    votes = cv2.boxFilter(
        signs, -1, (side, side), normalize=False, borderType=cv2.BORDER_CONSTANT
    )
    return np.asarray(
        cv2.morphologyEx((votes > 0).astype(np.uint8), cv2.MORPH_CLOSE, window) > 0
    )


def median(clip: Clip) -> Masks:
    """Each pixel's median as its background, with the product's threshold and clean-up."""
    frames = clip.frames
    background = np.median(frames, axis=0).astype(np.float32)
    sample = np.abs(frames[:: 1 + len(frames) // 100] - background)
    otsu, _ = cv2.threshold(
        sample.astype(np.uint8).reshape(-1, 1), 0, 1, cv2.THRESH_OTSU
    )
    noise = max(1.0, float(np.median(sample)) / 0.6745)

    random = np.random.default_rng(0)
    one = random.integers(len(frames), size=256)
    other = (one + random.integers(1, len(frames), size=256)) % len(frames)
    differences = np.abs(frames[one].astype(np.int16) - frames[other])
    deviations = np.quantile(differences, 0.25, axis=0) / 0.4506
    deviations *= len(frames) / (len(frames) + 4)

    threshold = np.maximum(max(0.4 * otsu, 4 * noise), 2.5 * deviations)
    return np.stack(
        [
            cleaned(np.asarray((np.abs(frame - background) > threshold).any(axis=2)))
            for frame in frames
        ]
    )


def mog2(clip: Clip) -> Masks:
    """OpenCV's defaults, with shadows as background, and the product's clean-up."""
    subtractor = cv2.createBackgroundSubtractorMOG2()
    return np.stack([cleaned(subtractor.apply(frame) == 255) for frame in clip.frames])


METHODS: dict[str, Callable[[Clip], Masks]] = {
    "auto": rpca,
    "median": median,
    "mog2": mog2,
    "pcp": exact_pcp,
}
CLIPS = ("highway", "dimmed", "airport")


def main() -> None:
    parser = argparse.ArgumentParser(prog="mask-quality", description=__doc__)
    parser.add_argument(
        "--data",
        type=Path,
        default=Path(os.environ.get("RPCA_DATA", ROOT.parent / "shared" / "data")),
        help="the folder with highway/ and i2r/ (default: RPCA_DATA)",
    )
    parser.add_argument("--clips", nargs="+", choices=CLIPS, default=CLIPS)
    parser.add_argument(
        "--methods", nargs="+", choices=list(METHODS), default=list(METHODS)
    )
    parser.add_argument(
        "--toy", action="store_true", help="every 25th frame of highway, at 80x60"
    )
    options = parser.parse_args()
    if not (options.data / "highway").is_dir():
        parser.error(
            f"{options.data} has no folder highway/: give --data or set RPCA_DATA"
        )

    print("| Clip | " + " | ".join(options.methods) + " |")
    print("| --- " * (1 + len(options.methods)) + "|", flush=True)
    for name in options.clips:
        with tempfile.TemporaryDirectory() as scratch:
            clip = (
                clips.airport(options.data)
                if name == "airport"
                else clips.highway(
                    options.data,
                    Path(scratch),
                    dimmed=name == "dimmed",
                    toy=options.toy,
                )
            )
            scores = [
                clip.f_measure(METHODS[method](clip)) for method in options.methods
            ]
        print(
            f"| {name} | " + " | ".join(f"{score:.3f}" for score in scores) + " |",
            flush=True,
        )


if __name__ == "__main__":
    main()
