"""Reads a picture file as grey levels, with Pillow."""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Floats
from ..core.errors import ContourError
from ..pictures.libraries import picture_library

MOST_PIXELS = 25_000_000
FORMATS = ("PNG", "JPEG", "BMP", "GIF", "TIFF", "WEBP")

_FEWEST_ACROSS = 4
_INCH = 25.4
_USUAL_DPI = 96
_CREDIBLE_DPI = (10, 20_000)
_LUMINANCE = (0.299, 0.587, 0.114)
_THUMBNAIL = 256
_LIGHT = 0.6
"""What has no darker pixel than this would not show on white."""


class GreyPicture(NamedTuple):
    """`grey` is 0 for black and 1 for white, with the bottom row first. `width` is in mm."""

    grey: Floats
    width: float


def read_picture(path: Path, *, upright: bool = True) -> GreyPicture:
    """The picture at its own resolution, or else at 96 dpi. `upright` obeys an orientation tag."""
    pillow = picture_library("PIL.Image")
    too_large = f"the picture has more than the limit of {MOST_PIXELS:,} pixels; crop or reduce it"
    if not path.is_file():
        raise ContourError(f"there is no file {path}; choose a PNG or JPEG picture")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of odd tags, and of sizes that are refused below
            pillow.init()
            known = [name for name in FORMATS if name in pillow.OPEN]
            with pillow.open(path, formats=known) as image:
                if image.width * image.height > MOST_PIXELS:
                    raise ContourError(too_large)
                if min(image.size) < _FEWEST_ACROSS:
                    raise ContourError(f"the picture is less than {_FEWEST_ACROSS} pixels across")
                dpi = float(image.info.get("dpi", (0,))[0])
                turned = picture_library("PIL.ImageOps").exif_transpose(image) if upright else image
                grey = _grey(turned)
    except ContourError:
        raise
    except pillow.DecompressionBombError:
        raise ContourError(too_large) from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError) as error:
        raise ContourError(
            f"{path.name} is damaged, or is not a picture; save it again as PNG or JPEG"
        ) from error
    if not _CREDIBLE_DPI[0] <= dpi <= _CREDIBLE_DPI[1]:
        dpi = _USUAL_DPI
    return GreyPicture(grey[::-1], grey.shape[1] * _INCH / dpi)


def _grey(image: Any) -> Floats:
    if image.mode == "F" or image.mode.startswith("I"):
        levels = np.nan_to_num(np.array(image, dtype=np.float32)).clip(min=0)
        # Such files often use only 10 or 12 of their bits.
        return levels / max(float(levels.max()), 1.0)
    if image.mode not in ("L", "RGB") or "transparency" in image.info:
        image = image.convert("RGBA")
    grey = np.array(_clearest_band(image), dtype=np.float32)
    grey /= 255
    if image.mode != "RGBA":
        return grey
    opacity = np.array(image.getchannel("A"), dtype=np.float32) / 255
    shown = grey[opacity > opacity.max() / 2]
    backdrop = 0.0 if len(shown) and shown.min() > _LIGHT else 1.0
    return backdrop + (grey - backdrop) * opacity


def _clearest_band(image: Any) -> Any:
    """The brightness, unless ink and paper differ far more in red, green or blue."""
    if image.mode == "L":
        return image
    small = image.reduce(max(1, max(image.size) // _THUMBNAIL))
    colours = np.asarray(small, dtype=float)[..., :3].reshape(-1, 3)
    spreads = colours.std(axis=0)
    if spreads.max() > 3 * (colours @ _LUMINANCE).std():
        return image.getchannel(int(spreads.argmax()))
    return image.convert("L")
