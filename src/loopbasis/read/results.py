"""Reading cycles back: our JSON result, or another tool's bare lists of vertices."""

import json
import os
import re
from collections.abc import Mapping
from decimal import Decimal
from itertools import repeat
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from loopbasis.collector import no_collecting
from loopbasis.errors import InputError, as_list, faults_in, shown
from loopbasis.model.claims import Claim, Lists
from loopbasis.model.cycles import FORMAT_VERSION, PROBLEMS, Cycle, Cycles
from loopbasis.model.skeleton import CHANGES
from loopbasis.read.options import OPTIONS, Reading
from loopbasis.read.text.decoding import as_text

FLAGS = ("fill_holes", "lightest_only", "custom_weights", "primitive")
COUNTS = ("vertices", "edges", "faces", *CHANGES)


_RINGS = re.compile(r'"ring_count"\s*:')


@no_collecting()
def read_claim(path: str | os.PathLike[str]) -> Claim:
    with faults_in(os.fspath(path)):
        return claim_of(document_in(path))


def check_version(result: Mapping[str, Any]) -> None:
    """Version 1 is version 2 without its "reading"."""
    version = result.get("format_version", FORMAT_VERSION)
    if type(version) is not int or not 1 <= version <= FORMAT_VERSION:
        raise InputError(
            f"the format_version is {shown(version)}, and this loopbasis reads 1 to {FORMAT_VERSION}"
        )


def head_of(result: Mapping[str, Any]) -> Claim:
    """What a basis and ring families both record."""
    check_version(result)
    options, reading = (result.get(part, {}) for part in ("options", "reading"))
    notes = _notes(result.get("notes", []))
    return Claim([], [], [], _options(options, ()), notes=notes, reading=_options(reading, COUNTS))


def claim_of(result: Any) -> Claim:
    """From a basis, a result document, or a list of cycles."""
    if isinstance(result, Cycles):
        vertices = Lists(result.edges.start, result.source.named(result.vertices).tolist())
        edges = Lists(result.edges.start, result.edges.items.tolist())
        return Claim(
            vertices,
            edges,
            result.weights.tolist(),
            result.options,
            result.problem,
            reading=result.source.reading(),
        )
    if not isinstance(result, Mapping):
        return _cycles(result)
    if result.get("problem") == "persistence":
        raise InputError("this holds the bars of points, not a basis")
    head = head_of(result)
    if result.get("problem") == "rings":
        raise InputError("this holds ring families, not a basis")
    if "cycles" not in result:
        raise InputError('there is no list of "cycles"')
    if ("format_version" in result or "problem" in result) and result.get("problem") not in PROBLEMS:
        raise InputError(f'the "problem" is {shown(result.get("problem"))}, not {" or ".join(PROBLEMS)}')
    return _cycles(result["cycles"])._replace(
        options=head.options,
        problem=result.get("problem"),
        rank=_number(result.get("rank"), "the rank"),
        total_weight=_number(result.get("total_weight"), "the total weight"),
        notes=head.notes,
        reading=head.reading,
        method=method if isinstance(method := result.get("method"), str) else None,
    )


def _cycles(cycles: Any) -> Claim:
    vertices: list[Any]
    edges: list[Any]
    cycles = as_list(cycles, "the cycles must be a list")
    if set(map(type, cycles)) == {dict}:  # as we write them, which can be checked a column at a time
        vertices, edges, weights = (
            [*map(dict.get, cycles, repeat(key))] for key in ("vertices", "edges", "weight")
        )
        if {*map(type, vertices), *map(type, edges)} == {list} and {*map(type, weights)} <= {int, float}:
            return Claim(Lists.of(vertices), Lists.of(edges), weights, {})
    vertices, edges, weights = [], [], []
    for index, cycle in enumerate(cycles):
        if isinstance(cycle, Cycle):
            cycle = {"vertices": cycle.vertices, "edges": cycle.edges, "weight": cycle.weight}
        parts = cycle if isinstance(cycle, Mapping) else {"vertices": cycle}
        vertices.append(as_list(parts.get("vertices"), f"cycle {index}: the vertices must be a list"))
        weights.append(_number(parts.get("weight"), f"cycle {index}: the weight"))
        if "edges" in parts:
            edges.append(as_list(parts["edges"], f"cycle {index}: the edges must be a list"))
        if len(edges) not in (0, index + 1):
            raise InputError(f"cycle {index}: either every cycle must list its edges, or none")
    return Claim(vertices, edges, weights, {})


def _number(value: Any, what: str) -> Any:
    if value is not None and (not isinstance(value, Real) or isinstance(value, bool)):
        raise InputError(f"{what} must be a number, not {shown(value)}")
    return value


def _notes(notes: Any) -> tuple[str, ...]:
    if not isinstance(notes, list | tuple) or not all(isinstance(note, str) for note in notes):
        raise InputError(f"the notes must be a list of texts, not {shown(notes)}")
    return tuple(notes)


def _options(options: Any, others: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(options, Mapping):
        raise InputError(f"the options must be an object, not {shown(options)}")
    weight, limit = options.get("weight"), _number(options.get("max_weight"), "max_weight")
    if not (weight is None or isinstance(weight, str) or (type(weight) is int and weight == 1)):
        raise InputError(f"the option weight must be null, 1 or a name, not {shown(weight)}")
    if limit is not None and not 0 <= limit <= np.finfo(float).max.item():
        raise InputError(f"max_weight must be finite and not negative, not {shown(limit)}")
    for flag in FLAGS:
        if not isinstance(options.get(flag, False), bool):
            raise InputError(f"the option {flag} must be true or false, not {shown(options[flag])}")
    known = {*FLAGS, "max_weight", "weight", *OPTIONS, *others}
    if unknown := [name for name in options if name not in known]:
        raise InputError(f"the option {shown(unknown[0])} is unknown to this version of loopbasis")
    Reading().over(options)  # checks the rest
    return dict(options)


def document_in(path: str | os.PathLike[str]) -> Any:
    try:
        return _parsed(as_text(Path(path).read_bytes()))
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}") from None


def _parsed(text: str) -> Any:
    """JSON, or else a cycle on each line: a JSON list, or vertices between spaces, commas or semicolons."""
    if not (first := re.search(r"\S", text)):
        raise InputError("the file is empty")
    if first[0] not in "[{":
        lines = (re.findall(r"[^\s,;]+", line) for line in text.splitlines())
        return [words for words in lines if words and not words[0].startswith("#")]
    try:
        rows = [line.strip() for line in text.splitlines() if line.strip()] if first[0] == "[" else []
        if len(rows) > 1 and all(
            row[0] + row[-1] == "[]" and row.count("[") == row.count("]") for row in rows
        ):
            text = "[" + re.sub(r"\]([ \t\r]*\n)(?=\s*\[)", r"],\1", text) + "]"  # lists, printed one by one
        # `int` refuses more than 4,300 digits, which a count of rings may have.
        return json.loads(
            text, parse_int=(lambda digits: int(Decimal(digits))) if _RINGS.search(text) else None
        )
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and text.startswith('{"input"'):
            raise InputError(
                "these are the lines of a batch; give one of them, as json.loads(line)"
            ) from None
        raise InputError(f"line {error.lineno}: this is not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds too long a number") from None
