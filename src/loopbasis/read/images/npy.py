"""NumPy's own files."""

import io
import math

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.images.image import Image
from loopbasis.read.options import Context


def parse(data: bytes, context: Context) -> Image:
    values, reading = array_in(data), context.reading
    if reading.threshold is reading.label is None and _could_be_graph(values):
        raise InputError(
            "the array could be an image, or a graph's matrix or edges; threshold= (--threshold) or label= "
            "(--label) reads an image, and for a graph pass numpy.load(path) to the library"
        )
    return Image(values)


def array_in(data: bytes) -> Array:
    """A view of the bytes, where `numpy.load` would make a copy."""
    npy, file = np.lib.format, io.BytesIO(data)
    with refusing("NumPy"):
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        )
        shape, fortran, dtype = read_header(file)
        values = np.frombuffer(data, dtype, math.prod(shape), file.tell())
        return values.reshape(shape, order="F" if fortran else "C")


def _could_be_graph(values: Array) -> bool:
    if values.ndim != 2 or values.dtype.kind not in "biuf":
        return False
    return values.shape[1] == 2 or (np.array_equal(values, values.T) and not values.diagonal().any())
