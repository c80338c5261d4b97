"""Makes the images of this folder with NumPy, Pillow and tifffile.

All are 5 wide and 3 high. Sample k of a file, counted along channels, lines and pages, is
step * k, where the step ends the file's name.
"""

from pathlib import Path

import numpy as np
import numpy.typing as npt
import tifffile
from PIL import Image

HERE = Path(__file__).parent


def ramp(step: float, dtype: str, *shape: int) -> npt.NDArray[np.generic]:
    return (step * np.arange(np.prod(shape))).reshape(shape).astype(dtype)


def tiff(name: str, samples: npt.NDArray[np.generic], **options: object) -> None:
    kind = "rgb" if samples.shape[-1] == 3 else "minisblack"
    tifffile.imwrite(HERE / name, samples, photometric=kind, **options)


tiff("stack_1001.tif", ramp(1001, "u2", 4, 3, 5), compression="zlib", predictor=True)
tiff("big_1001.tif", ramp(1001, "u2", 4, 3, 5), bigtiff=True, byteorder=">")
tiff("imagej_4.tif", ramp(4, "u1", 4, 3, 5), imagej=True)
tiff("rgb_1001.tif", ramp(1001, "u2", 3, 5, 3))
tiff("float_70.25.tif", ramp(70.25, "f4", 2, 3, 5))
tiff("double_-0.1.tif", ramp(-0.1, "f8", 3, 5))
tiff("signed_-1001.tif", ramp(-1001, "i2", 3, 5))
Image.fromarray(ramp(4001, "u2", 3, 5)).save(HERE / "gray_4001.png")
Image.fromarray(ramp(4001, "u2", 3, 5)).save(HERE / "gray_4001.pgm")
gray = Image.fromarray(ramp(17, "u1", 3, 5))
for ending in ("png", "bmp", "pgm"):
    gray.save(HERE / f"gray_17.{ending}")
gray.convert("LA").save(HERE / "alpha_17.png")
gray.convert("P").save(HERE / "palette_17.png")
rgb = Image.fromarray(ramp(5, "u1", 3, 5, 3))
for ending in ("png", "bmp", "ppm"):
    rgb.save(HERE / f"rgb_5.{ending}")
rgb.convert("RGBA").save(HERE / "alpha_5.png")
rgb.save(HERE / "lzw_5.tif", compression="tiff_lzw")
