"""The inputs of the speed benchmarks: one clip in gray, at several sizes."""

import subprocess
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray

Frames = NDArray[np.uint8]  # frames, height, width

NOISE = 2.0  # gray levels, added afresh to each repeated frame


def fetch_vtest(folder: Path) -> Path:
    """OpenCV's vtest.avi, from Debian's package opencv-doc."""
    if not any(folder.rglob("vtest.avi")):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            subprocess.run(
                ["apt-get", "download", "opencv-doc"], cwd=folder, check=True
            )
            subprocess.run(
                ["dpkg", "-x", next(folder.glob("*.deb")), folder], check=True
            )
        except (OSError, subprocess.CalledProcessError) as failure:
            raise SystemExit(
                f"Cannot fetch vtest.avi ({failure}): give --video."
            ) from None
    return next(folder.rglob("vtest.avi"))


def read_gray(video: Path) -> Frames:
    capture = cv2.VideoCapture(str(video))
    frames = []
    while (frame := capture.read())[0]:
        frames.append(cv2.cvtColor(frame[1], cv2.COLOR_BGR2GRAY))
    if not frames:
        raise SystemExit(f"{video}: not a video that OpenCV can read")
    return np.stack(frames).astype(np.uint8)


def made_up() -> Frames:
    """A square that crosses a noisy texture, for runs at toy size."""
    random = np.random.default_rng(0)
    frames = random.uniform(60, 180, (48, 64)) + random.normal(0, NOISE, (40, 48, 64))
    for number, frame in enumerate(frames):
        frame[20:28, number : number + 8] = 240
    return np.asarray(np.rint(frames), dtype=np.uint8)


def scaled(video: Path | None, size: tuple[int, int]) -> Frames:
    frames = made_up() if video is None else read_gray(video)
    smaller = [
        cv2.resize(frame, size, interpolation=cv2.INTER_AREA) for frame in frames
    ]
    return np.stack(smaller).astype(np.uint8)


def save_array(
    video: Path | None, size: tuple[int, int], count: int | None, file: Path
) -> None:
    """The first so many frames, or all."""
    np.save(file, scaled(video, size)[:count])


def save_images(
    video: Path | None, size: tuple[int, int], count: int | None, folder: Path
) -> None:
    """Writes so many PNG files, going round the frames with fresh noise."""
    frames = scaled(video, size)
    folder.mkdir()
    random = np.random.default_rng(0)
    for number in range(count or len(frames)):
        frame = frames[number % len(frames)]
        noisy = frame + NOISE * random.standard_normal(frame.shape, dtype=np.float32)
        cv2.imwrite(
            str(folder / f"{number + 1:06}.png"),
            np.rint(noisy).clip(0, 255).astype(np.uint8),
        )


def mean_deviation(frames: Path, background: Path) -> float:
    return float(np.abs(np.load(frames) - np.load(background)).mean(dtype=np.float64))


def as_matrix(frames: NDArray[np.generic]) -> NDArray[np.float64]:
    """Pixels by frames."""
    return np.ascontiguousarray(frames.reshape(len(frames), -1).T, dtype=np.float64)
