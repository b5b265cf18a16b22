"""nibabel's images. The voxels stay in their proxy, which scales a slab at a time."""

from typing import Any

import numpy as np

from loopbasis.read.images.image import Image
from loopbasis.read.options import Reading


def convert(source: Any, reading: Reading) -> Image:
    return image_of(source)


def image_of(image: Any) -> Image:
    values = image.dataobj
    if set(values.shape[3:]) == {1}:  # a series of one volume
        values = values.reshape(values.shape[:3])
    affine = image.header.get_best_affine() if image.affine is None else image.affine
    return Image(values, np.array(affine, np.float64))
