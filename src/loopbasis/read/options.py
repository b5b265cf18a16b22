"""The choices that bear on how an input is read."""

import math
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple, Self, TypedDict

import numpy as np

from loopbasis.errors import InputError, option, shown
from loopbasis.model.mesh_checks import check_distance
from loopbasis.model.skeleton import Weight, weight_options
from loopbasis.model.voxels import CONNECTIVITIES, Connectivity, is_spacing
from loopbasis.read.atoms.cutoffs import Cutoff, checked_cutoff
from loopbasis.read.formats import format_named
from loopbasis.read.text.decoding import is_encoding

DELIMITERS = {",": ",", ";": ";", "|": "|", "\t": "\t", "\\t": "\t", "tab": "\t", " ": " ", "space": " "}
UNPACKED_BYTES, UNPACKED_RATIO = 256 << 20, 200  # a file may unpack to the larger of the two
IMAGE_BYTES = 4 << 30  # in place of the first, as a mask packs a thousandfold
_SWITCHES = ("diagonals", "directed", "header", "dative", "periodic", "exact_labels", "lines", "graphlike")


class OptionsButRegion(TypedDict, total=False):
    format: str | None
    weld: float | Literal["auto", False] | None
    columns: Sequence[str | int] | None
    directed: bool | None
    header: bool | None
    skip_rows: int
    delimiter: str | None
    decimal: str | None
    comment: str | None
    encoding: str | None
    member: str | None
    sheet: str | None
    pair_arcs: bool | Literal["auto"] | None
    dative: bool | None
    exact_labels: bool | None
    graphlike: bool | None
    lines: bool | None
    periodic: bool | None
    threshold: float | None
    label: int | None
    spacing: float | Sequence[float] | None
    connectivity: Connectivity | None
    diagonals: bool | None
    array: str | None
    cutoff: Cutoff | None


class ReadOptions(OptionsButRegion, total=False):
    """The keyword arguments of `read`, which describes them."""

    region: str | Sequence[str] | None


OPTIONS = tuple(ReadOptions.__annotations__)


@dataclass(frozen=True)
class Reading:
    """`ReadOptions` and the weight, checked. None means not given."""

    weight: Weight = None
    format: str | None = None
    weld: float | Literal["auto", False] | None = None
    columns: Sequence[str | int] | None = None
    directed: bool | None = None
    header: bool | None = None
    skip_rows: int = 0
    delimiter: str | None = None
    decimal: str | None = None
    comment: str | None = None
    encoding: str | None = None
    pair_arcs: bool | Literal["auto"] | None = None
    dative: bool | None = None
    exact_labels: bool | None = None
    graphlike: bool | None = None
    lines: bool | None = None
    region: str | Sequence[str] | None = None
    periodic: bool | None = None
    member: str | None = None
    sheet: str | None = None
    threshold: float | None = None
    label: int | None = None
    spacing: float | Sequence[float] | None = None
    connectivity: Connectivity | None = None
    diagonals: bool | None = None
    array: str | None = None
    cutoff: Cutoff | None = None
    optional: frozenset[str] = frozenset()  # the options that need not apply, as a result's or a batch's

    def __post_init__(self) -> None:
        if self.format is not None:
            format_named(self.format)
        if self.weld is not None and self.weld is not False and not _is_auto(self.weld):
            check_distance(self.weld)
        rules = {
            "columns": (
                self.columns is None or _are_columns(self.columns),
                "two or three names or positions",
            ),
            **{name: (getattr(self, name) in (None, True, False), "True or False") for name in _SWITCHES},
            "pair_arcs": (self.pair_arcs in (None, True, False, "auto"), "True, False or 'auto'"),
            "region": (self.region is None or _are_names(self.region), "a name or a list of names"),
            **{name: (isinstance(getattr(self, name), str | None), "a name") for name in ("member", "sheet")},
            "threshold": (self.threshold is None or _is_finite(self.threshold), "a finite number"),
            "label": (isinstance(self.label, Integral | None), "a whole number"),
            "spacing": (self.spacing is None or is_spacing(self.spacing), "one to three positive numbers"),
            "connectivity": (self.connectivity in (None, *CONNECTIVITIES), "'corners' or 'faces'"),
            "array": (isinstance(self.array, str | None), "a name"),
            "skip_rows": (isinstance(self.skip_rows, int) and self.skip_rows >= 0, "a number of lines"),
            "delimiter": (self.delimiter in (None, *DELIMITERS), "',', ';', '|', 'tab' or 'space'"),
            "decimal": (self.decimal in (None, ".", ","), "'.' or ','"),
            "comment": (self.comment in (None, "#", "%", "none"), "'#', '%' or 'none'"),
            "encoding": (self.encoding is None or is_encoding(self.encoding), "a name such as 'cp1251'"),
        }
        for name, (valid, expected) in rules.items():
            if not valid:
                raise InputError(f"{name} must be {expected}, not {shown(getattr(self, name))}")
        if self.threshold is not None and self.label is not None:
            raise InputError("give threshold or label, not both")
        for name in "threshold", "label", "spacing":  # as JSON holds them
            if getattr(self, name) is not None:
                object.__setattr__(self, name, np.asarray(getattr(self, name)).tolist())
        if self.cutoff is not None:
            object.__setattr__(self, "cutoff", checked_cutoff(self.cutoff))
        for name in *_SWITCHES, "pair_arcs":  # readers test them with `is`
            if getattr(self, name) not in (None, "auto"):
                object.__setattr__(self, name, bool(getattr(self, name)))

    def given(self) -> dict[str, Any]:
        """The options that were given, as JSON holds them."""
        return dict(self._given)

    @cached_property
    def _given(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in OPTIONS}
        return {
            name: _as_json(name, value) for name, value in values.items() if value != getattr(Reading, name)
        }

    def recorded(self) -> dict[str, Any]:
        """For a result's "options"."""
        return weight_options(self.weight) | self.given()

    def applied(self, applicable: Collection[str], to: str) -> Self:
        """Without the other options. Those are refused, unless they are optional."""
        if not (unused := {name: value for name, value in self._given.items() if name not in applicable}):
            return self
        if refused := [name for name in unused if name not in self.optional]:
            raise InputError(f"{option(refused[0], unused[refused[0]])} does not apply to {to}; leave it out")
        return replace(self, **{name: getattr(Reading, name) for name in unused})

    def over(self, record: Mapping[str, Any]) -> Self:
        """With what a result or a batch records, wherever nothing is given here."""
        more = {name: record[name] for name in OPTIONS if name in record and name not in self.given()}
        if self.threshold is not None or self.label is not None:  # either outranks both
            more = {name: value for name, value in more.items() if name not in ("threshold", "label")}
        weight = record.get("weight") if self.weight is None else self.weight
        return replace(self, weight=weight, optional=self.optional.union(more), **more)


class Context(NamedTuple):
    """What some parsers need besides the bytes."""

    reading: Reading
    folder: str | None  # the only place where other files may be read; None for a stream
    file_bytes: int  # as stored, before any unpacking
    name: str = ""  # without its folder, for the formats whose files are told apart by it
    opened: list[str] | None = None  # collects the paths of the other files that are read
    top: bytes = b""  # a mesh's first bytes, where remarks stand in any format
    allowed: int = 0  # bytes that this kind of file may unpack to, if that is more than usual

    @property
    def limit(self) -> int:
        return max(UNPACKED_BYTES, self.allowed, UNPACKED_RATIO * self.file_bytes)

    def check_unpacked(self, size: int) -> None:
        if size > self.limit:
            raise InputError(
                f"the file unpacks to more than the limit of {self.limit:,} bytes, which is "
                f"{UNPACKED_RATIO} times its size or {max(UNPACKED_BYTES, self.allowed) >> 20} MiB"
            )

    def file_beside(self, name: str) -> bytes:
        """A regular file in or below the input's folder, once links are followed."""
        if self.folder is None:
            raise InputError(f"it refers to the file {shown(name)}, but a stream has no folder")
        try:
            folder = os.path.realpath(self.folder)
            path = os.path.realpath(os.path.join(folder, name))
            if os.path.commonpath([folder, path]) != folder:
                cause = "which is outside its folder and will not be read"
            elif not os.path.isfile(path):
                cause = "but there is no such file in its folder"
            else:
                with open(path, "rb") as file:
                    if self.opened is not None:
                        self.opened.append(path)
                    return file.read()
        except (OSError, ValueError):
            cause = "which cannot be read"
        raise InputError(f"it refers to {shown(name)}, {cause}")


def as_applied(options: Mapping[str, Any], steps: Mapping[str, Any]) -> dict[str, Any]:
    """The options without those of reading that are not among an input's steps, as they did not apply."""
    return {name: value for name, value in options.items() if name in steps or name not in OPTIONS}


def same_options(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """To Python `weld=0` equals `weld=False`, though they are opposites."""
    return one == other and (one.get("weld") is False) == (other.get("weld") is False)


def _as_json(name: str, value: Any) -> Any:
    if name == "weld" and type(value) not in (bool, int, str):
        return float(value)
    return list(value) if isinstance(value, tuple) else value


def _is_auto(weld: object) -> bool:
    return isinstance(weld, str) and weld == "auto"


def _is_finite(value: object) -> bool:
    return isinstance(value, Integral) or (isinstance(value, Real) and math.isfinite(value))


def _are_names(names: object) -> bool:
    return isinstance(names, str) or (isinstance(names, list | tuple) and {*map(type, names)} == {str})


def _are_columns(columns: object) -> bool:
    return (
        isinstance(columns, list | tuple) and len(columns) in (2, 3) and {*map(type, columns)} <= {str, int}
    )


DEFAULTS = Reading()  # made once, as checking the options takes as long as solving a molecule
