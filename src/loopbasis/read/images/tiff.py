"""TIFF pictures and stacks, by tifffile. A column is x, a row is y, and a page is z."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.extras import require
from loopbasis.read.foreign_readers import damaged, refusing
from loopbasis.read.images.image import Image
from loopbasis.read.options import Context

_INCH = 2  # a unit of resolution
_NOT_SPACE = {"S": "colours", "C": "channels", "T": "times"}


def parse(data: bytes, context: Context) -> Image:
    tifffile = require("tifffile", "images", "reading TIFF files")
    with refusing("TIFF"), _strictly(), tifffile.TiffFile(io.BytesIO(data)) as file:
        values = _values(file, context)
        sizes = [1.0] * 3 if context.reading.spacing is not None else _spacing(tifffile, file, values.ndim)
    affine, axes = np.eye(4), min(values.ndim, 3)
    affine[:axes, :axes] = np.diag(sizes[:axes])[:, ::-1]
    return Image(values, affine, x_last=True)


@contextmanager
def _strictly() -> Iterator[None]:
    """tifffile only logs that pages are lost, and returns the others."""

    def refuse(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.ERROR:
            raise damaged("TIFF", record.getMessage())
        return False

    (logger := logging.getLogger("tifffile")).addFilter(refuse)
    try:
        yield
    finally:
        logger.removeFilter(refuse)


def _values(file: Any, context: Context) -> Array:
    """Pages that were written one by one are a series each."""
    series = file.series
    if noun := next((noun for axis, noun in _NOT_SPACE.items() if axis in series[0].axes), None):
        raise InputError(f"the image has several {noun}; save one value for each voxel, with z as the pages")
    if len(series) > 1 and {(each.axes, each.shape) for each in series} != {("YX", series[0].shape)}:
        raise InputError(f"the file holds {len(series)} images that make no stack; save one of them alone")
    context.check_unpacked(sum(each.nbytes for each in series))
    try:
        return (
            np.stack([each.asarray() for each in series]) if len(series) > 1 else np.asarray(file.asarray())
        )
    except (ValueError, ImportError) as error:
        if "imagecodecs" in str(error):
            require("imagecodecs", "images", "reading this TIFF file's compression")
        raise


def _spacing(tifffile: Any, file: Any, axes: int) -> list[float]:
    """Along x, y and z."""
    page, sizes = file.pages.first, [1.0, 1.0, 1.0]
    x, y = (1 / dots if dots else 1.0 for dots in page.resolution)
    if file.is_ome:
        pixels = tifffile.xml2dict(file.ome_metadata)["OME"]["Image"]["Pixels"]
        names = [f"PhysicalSize{axis}" for axis in "XYZ"[:axes]]
        sizes = [pixels.get(name, 1.0) for name in names]
        known = len({(name in pixels, pixels.get(f"{name}Unit", "µm")) for name in names}) == 1
    elif file.is_imagej:  # which leaves out a spacing of 1, and the units that are those of x
        notes = file.imagej_metadata
        sizes = [x, y, abs(notes.get("spacing", 1.0))]
        known = all(notes.get(name, notes.get("unit")) == notes.get("unit") for name in ("yunit", "zunit"))
    elif x == y and (x == 1 or page.resolutionunit == _INCH):  # dots per inch are meant for a printer
        known = True
    else:
        sizes, known = [x, y], axes == 2
    if not known:
        raise InputError(
            "the file gives no spacing in one unit for all axes; give spacing= (--spacing X,Y,Z)"
        )
    return sizes
