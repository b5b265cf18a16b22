"""Where a brain surface lies in its scan, as FreeSurfer's footer says it and as GIFTI's metadata does."""

import re
from collections.abc import Mapping

from loopbasis.model.appearance import Appearance, Transform
from loopbasis.write.files import encoded

_KEYS = {
    "volume": ("VolGeomWidth", "VolGeomHeight", "VolGeomDepth"),
    "voxelsize": ("VolGeomXsize", "VolGeomYsize", "VolGeomZsize"),
    **{f"{axis.lower()}ras": tuple(f"VolGeom{axis}_{towards}" for towards in "RAS") for axis in "XYZC"},
}
_REAL_RAS, _GEOMETRY = (2).to_bytes(4), (20).to_bytes(4)  # two tags of the footer
_HEMISPHERES = {"l": "CortexLeft", "r": "CortexRight"}
_SCANNER = "NIFTI_XFORM_SCANNER_ANAT"
_FOOTER = re.compile(
    r"valid *= *1.*\nfilename *= *(.*)\n" + "".join(rf"{key} *= *(\S+) +(\S+) +(\S+) *\n" for key in _KEYS)
)


def footer_of(look: Appearance) -> bytes:
    said = look.metadata.get("points", {})
    if look.footer or not all(name in said for names in _KEYS.values() for name in names):
        return look.footer
    in_scanner = any(transform.DataSpace == _SCANNER for transform in look.transforms)
    text = f"valid = 1  # volume info valid\nfilename = {said.get('VolGeomFname', 'unknown')}\n"
    text += "".join(f"{key:6} = {' '.join(said[name] for name in names)}\n" for key, names in _KEYS.items())
    return _REAL_RAS + int(in_scanner).to_bytes(4) + _GEOMETRY + encoded(text)


def metadata_of(look: Appearance) -> Mapping[str, str]:
    """For the array of points."""
    said = {"AnatomicalStructurePrimary": _HEMISPHERES[look.hemisphere]} if look.hemisphere else {}
    if not (found := _FOOTER.search(look.footer.decode(errors="replace"))):
        return {**said, **look.metadata.get("points", {})}
    names = ["VolGeomFname", *(name for names in _KEYS.values() for name in names)]
    return said | dict(zip(names, found.groups(), strict=True))


def transforms_of(look: Appearance) -> tuple[Transform, ...]:
    space = _SCANNER if look.footer.startswith(_REAL_RAS + (1).to_bytes(4)) else "NIFTI_XFORM_UNKNOWN"
    return look.transforms or (Transform(space, space, "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1"),)
