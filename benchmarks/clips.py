"""The labelled clips, and the F-measure of masks on them."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat  # type: ignore[import-untyped]

Masks = NDArray[np.bool_]

# CDnet's labels. Static pixels and shadows are background; the values between are not scored.
MOVING, SHADOW, UNSCORED = 255, 50, 85

DIMMED_FROM, DIMMED_TO = 1000, 0.7
TOY_STEP, TOY_SIZE = 25, (80, 60)


@dataclass(frozen=True)
class Clip:
    """A video with its truth."""

    path: Path  # as rpca reads it
    frames: NDArray[np.uint8]  # frames, height, width, channels
    truth: NDArray[np.uint8]  # frames, height, width

    def f_measure(self, masks: Masks) -> float:
        """By CDnet's rules, over all frames together. Smaller masks are scaled up first."""
        size = (self.truth.shape[2], self.truth.shape[1])
        hits = errors = 0
        for mask, truth in zip(masks, self.truth, strict=True):
            found = cv2.resize(mask.astype(np.uint8) * 255, size) > 127
            moving = truth == MOVING
            hits += int(np.sum(found & moving))
            errors += int(np.sum(found & (truth <= SHADOW)) + np.sum(~found & moving))
        return 2 * hits / (2 * hits + errors)


def read_image(path: Path, mode: int) -> NDArray[np.uint8]:
    image = cv2.imread(str(path), mode)
    if image is None:
        raise SystemExit(f"{path}: not an image that OpenCV can read")
    return np.asarray(image, dtype=np.uint8)


def highway(data: Path, scratch: Path, *, dimmed: bool, toy: bool) -> Clip:
    """CDnet's highway. A changed version is written to a new folder under scratch."""
    home = data / "highway"
    first, last = map(int, (home / "temporalROI.txt").read_text().split())
    frames, truths = [], []
    for number in range(1, last + 1, TOY_STEP if toy else 1):
        frame = read_image(home / "input" / f"in{number:06}.jpg", cv2.IMREAD_COLOR)
        truth = read_image(
            home / "groundtruth" / f"gt{number:06}.png", cv2.IMREAD_GRAYSCALE
        )
        if dimmed and number >= DIMMED_FROM:
            frame = np.rint(DIMMED_TO * frame).astype(np.uint8)
        frames.append(
            cv2.resize(frame, TOY_SIZE, interpolation=cv2.INTER_AREA) if toy else frame
        )
        truths.append(truth if number >= first else np.full_like(truth, UNSCORED))
    clip = Clip(
        scratch / "frames" if dimmed or toy else home / "input",
        np.stack(frames),
        np.stack(truths),
    )
    if dimmed or toy:
        clip.path.mkdir()
        for index, image in enumerate(clip.frames):
            cv2.imwrite(str(clip.path / f"{index + 1}.bmp"), image)
    return clip


def airport(data: Path) -> Clip:
    """The 20 labelled frames of I2R's Airport hall, which are not consecutive."""
    path = data / "i2r" / "airport_r.mat"
    frames = np.moveaxis(loadmat(path)["tensor_data_r"], 2, 0)
    truth = np.moveaxis(
        loadmat(path.with_name("airport_mask_r.mat"))["tensor_data_r"], 2, 0
    )
    return Clip(
        path,
        np.rint(255 * frames[..., None]).astype(np.uint8),
        np.where(truth > 0.5, MOVING, 0).astype(np.uint8),
    )
