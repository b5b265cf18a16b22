"""A table's labels: those that are one vertex written in two ways, and those that are no vertices at all."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from loopbasis.arrays import Array, Ints
from loopbasis.errors import InputError, option, shown
from loopbasis.kernels.forest import components
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.molecules.notation import are_molecules
from loopbasis.read.options import Reading
from loopbasis.read.tables.numbers import SAMPLE

_FINAL_PUNCTUATION = re.compile(r"(?<=[^\0.,;:!?\u3002])[.,;:!?\u3002]++(?=\0)")
_COORDINATE = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*(e[-+]?\d+)?", re.IGNORECASE)
_GEOMETRY = re.compile(r"(SRID=\d+;)?(MULTI)?(LINESTRING|POLYGON)[ ZM]*\(", re.IGNORECASE)


def with_labels_settled(table: EdgeTable, reading: Reading) -> EdgeTable:
    if not table.from_rows or table.labels.dtype != object:
        return table
    if reading.columns is None and not table.ends_named:
        tails, heads = ([str(label) for label in table.labels[side]] for side in table.ends[:SAMPLE].T)
        _check_are_vertices(tails, heads, [1, 2] if table.own is None else [1, 2, 3])
    if reading.exact_labels:
        return table
    # One name such as T1 makes pandas read a column as text, and it keeps the blank after a comma.
    if set(map(type, table.labels)) != {str} or _has_blanks_around(table.labels):
        table = _joined(table, _firsts([_as_text(label) for label in table.labels]))
    once = np.bincount(table.ends.ravel(), minlength=len(table.labels)) == 1
    if reading.exact_labels is None and not once.any():
        return table
    first = _firsts(_folded(table.labels))
    if reading.exact_labels is False:
        return _joined(table, first)
    _check_typed_once(table, np.flatnonzero(once & (np.bincount(first)[first] > 1)), first)
    return table


def _check_are_vertices(tails: list[str], heads: list[str], columns: list[int]) -> None:
    remedy = f"if the rows are edges, say where their ends are, as with {option('columns', columns)}"
    is_fraction = [bool(_COORDINATE.fullmatch(label)) for label in tails + heads]
    if 2 * sum(is_fraction) > len(is_fraction) > 4:
        raise InputError(f"labels such as {shown(tails[0])} look like the coordinates of points; {remedy}")
    if shape := next(filter(_GEOMETRY.match, tails + heads), None):
        raise InputError(f"{shown(shape)} is the geometry of a line or an area, and no vertex; {remedy}")
    # Molecules come with their names or classes. A network of reactions has molecules at both ends.
    if set(tails).isdisjoint(heads) and are_molecules(set(tails)) != are_molecules(set(heads)):
        cause = "one column looks like SMILES and the other does not"
        raise InputError(f"{cause}; {option('format', 'smi')} reads molecules, and {remedy}")


def _has_blanks_around(labels: Array) -> bool:
    text = "\0".join(["", *labels.tolist(), ""])
    return " \0" in text or "\0 " in text


def _as_text(label: Hashable) -> Hashable:
    if isinstance(label, str):
        return label.strip()
    whole = isinstance(label, int) or (isinstance(label, float) and label.is_integer())
    return str(int(label)) if whole and not isinstance(label, bool) else label  # type: ignore[call-overload]


def _folded(labels: Array) -> list[str]:
    """Without letter case, width and final punctuation. One long text is far quicker than many short ones."""
    text = "\0".join([*(str(label).replace("\0", " ") for label in labels), ""])
    return _FINAL_PUNCTUATION.sub("", unicodedata.normalize("NFKC", text).casefold()).split("\0")[:-1]


def _firsts(keys: Sequence[Hashable]) -> Ints:
    """For each key, the first place that has it."""
    if len(set(keys)) == len(keys):
        return np.arange(len(keys), dtype=np.int32)
    places: dict[Hashable, int] = {}
    return np.array([places.setdefault(key, at) for at, key in enumerate(keys)], np.int32)


def _joined(table: EdgeTable, first: Ints) -> EdgeTable:
    kept, number = np.unique(first, return_inverse=True)
    return replace(table, ends=number.astype(np.int32)[table.ends], labels=table.labels[kept])


def _check_typed_once(table: EdgeTable, suspects: Array, first: Ints) -> None:
    """Only a label whose joining would close a cycle bears on the answer."""
    if not len(suspects):
        return
    count, ends = len(first), np.ascontiguousarray(table.ends, np.int32)
    alike = np.flatnonzero(np.isin(first, first[suspects]) & (first != np.arange(count)))
    links = np.column_stack([alike, first[alike]]).astype(np.int32)
    pieces = components(count, ends)
    if len(np.unique(pieces)) - len(np.unique(components(count, np.r_[ends, links]))) == len(links):
        return
    inner = links[pieces[links[:, 0]] == pieces[links[:, 1]]]
    one, other = sorted((inner if len(inner) else links)[0], key=lambda vertex: vertex not in suspects)
    row = int((ends == one).any(axis=1).argmax())
    raise InputError(
        f"{(table.place or table.row_name)(row)}: {shown(table.labels[one])} could be "
        f"{shown(table.labels[other])}, typed in another way; {option('exact_labels', False)} makes such "
        f"labels one vertex, and {option('exact_labels', True)} keeps them apart"
    )
