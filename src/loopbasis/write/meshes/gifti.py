"""GIFTI surfaces, with the input's metadata and coordinate systems."""

import zlib
from base64 import b64encode
from collections.abc import Iterator, Mapping
from html import escape

from loopbasis.arrays import Array
from loopbasis.model.appearance import COLOUR
from loopbasis.write.meshes.content import Content
from loopbasis.write.meshes.volume_geometry import metadata_of, transforms_of


def pieces(content: Content) -> Iterator[str]:
    look, content.has_placing = content.look, False
    systems = "".join(
        _element("CoordinateSystemTransformMatrix", "".join(map(_text, system._fields, system)))
        for system in transforms_of(look)
    )
    triangles = content.triangles()[0]
    arrays = [
        _array("POINTSET", content.single_points(), metadata_of(look), systems),
        _array("TRIANGLE", triangles, look.metadata.get("triangles", {})),
    ]
    if (colours := content.vertex.pop(COLOUR, None)) is not None:
        arrays.append(_array(f"{'RGBA'[: colours.shape[1]]}_VECTOR", colours, {}))
    if look.format == "gii":  # many programs take a surface only if it has no further arrays
        for name in list(content.vertex):
            said = {**look.metadata.get(f"field {name}", {}), "Name": name}
            arrays.append(_array(said.pop("\0intent", "NONE"), content.vertex.pop(name), said))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield from (f"<!-- {remark} -->\n" for remark in content.remarks)
    yield f'<GIFTI Version="1.0" NumberOfDataArrays="{len(arrays)}">\n'
    yield f"{_metadata(look.metadata.get('file', {}))}<LabelTable/>\n"
    yield from arrays
    yield "</GIFTI>\n"


def _element(tag: str, inside: str) -> str:
    return f"<{tag}>{inside}</{tag}>\n"


def _text(tag: str, text: str) -> str:
    """In CDATA, as FreeSurfer writes it. NiiVue finds the hemisphere and the offset nowhere else."""
    return _element(tag, f"<![CDATA[{text.replace(']]>', ']]]]><![CDATA[>')}]]>")


def _metadata(said: Mapping[str, str]) -> str:
    pairs = (_element("MD", _text("Name", name) + _text("Value", value)) for name, value in said.items())
    return _element("MetaData", "".join(pairs))


def _array(intent: str, values: Array, said: Mapping[str, str], systems: str = "") -> str:
    kind, dtype = ("FLOAT32", "<f4") if values.dtype.kind == "f" else ("INT32", "<i4")
    attributes = {
        "Intent": f"NIFTI_INTENT_{escape(intent)}",
        "DataType": f"NIFTI_TYPE_{kind}",
        "ArrayIndexingOrder": "RowMajorOrder",
        "Dimensionality": values.ndim,
        **{f"Dim{axis}": size for axis, size in enumerate(values.shape)},
        "Encoding": "GZipBase64Binary",
        "Endian": "LittleEndian",
        "ExternalFileName": "",
        "ExternalFileOffset": "",
    }
    head = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    data = b64encode(zlib.compress(values.astype(dtype).tobytes())).decode()
    return f"<DataArray {head}>\n{_metadata(said)}{systems}{_element('Data', data)}</DataArray>\n"
