"""NIfTI-1 and NIfTI-2 in one file, by nibabel."""

import math

from loopbasis.extras import require
from loopbasis.read.foreign_readers import damaged, refusing
from loopbasis.read.images.image import Image
from loopbasis.read.objects.nibabel import image_of


def parse(data: bytes) -> Image:
    nibabel = require("nibabel", "images", "reading NIfTI files")
    kinds = nibabel.Nifti1Image, nibabel.Nifti2Image
    with refusing("NIfTI"), nibabel.imageglobals.LoggingOutputSuppressor():
        if not (kind := next((k for k in kinds if k.header_class.may_contain_header(data[:1024])), None)):
            raise damaged("NIfTI", "it has no header")
        image = kind.from_bytes(data)
        stored = image.dataobj
        if min(stored.shape) < 1 or stored.offset + math.prod(stored.shape) * stored.dtype.itemsize > len(
            data
        ):
            raise damaged("NIfTI", "it has fewer voxels than its header says")
        return image_of(image)
