"""Abaqus and CalculiX decks. meshio keeps only the last block of nodes, and knows no parts or instances."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from loopbasis.arrays import Array
from loopbasis.errors import InputError, shown
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import changed
from loopbasis.read.meshes.abaqus.keywords import Keyword, keywords_in
from loopbasis.read.meshes.abaqus.parts import Part
from loopbasis.read.meshes.cells import Block, CellData, Numbering, check_distinct, mesh_of_cells
from loopbasis.read.meshes.digits import rounding_in
from loopbasis.read.meshes.frames import moved
from loopbasis.read.meshes.includes import with_includes
from loopbasis.read.meshes.regions import Parts, among, parts_from
from loopbasis.read.meshes.scenes import BYTES_PER_INSTANCE
from loopbasis.read.options import Context, Reading

_INCLUDE = re.compile(
    rb"^[ \t]*\*[ \t]*(?:INCLUDE|(?P<data>(?:NODE|ELEMENT)[ \t]*(?:,[^\n]*?)?))[ \t]*,\s*INPUT[ \t]*=[ \t]*"
    rb'(?P<name>"[^"\n]*"|[^,\n]*)(?P<rest>[^\n]*)\n',
    re.IGNORECASE | re.MULTILINE,
)
_NETWORK = re.compile(rb"^\s*\[(JUNCTIONS|PIPES|RESERVOIRS|CONDUITS|TITLE)\]", re.IGNORECASE | re.MULTILINE)
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION")


def split(data: bytes, context: Context) -> Iterator[bytes]:
    yield with_includes(
        data,
        context,
        _INCLUDE,
        lambda match: b"*%s%s\n" % match.group("data", "rest") if match["data"] else b"",
    )


def parse(text: bytes, context: Context) -> Mesh | EdgeTable:
    """EPANET's files have the same extension."""
    keywords, reading = list(keywords_in(text)), context.reading
    if not any(keyword.name == "NODE" for keyword in keywords):
        if _NETWORK.search(text):
            from loopbasis.read.networks.epanet import network_in

            return network_in(text)
        raise InputError("an Abaqus file has a line *NODE, and this has none")
    with np.errstate(all="ignore"):
        mesh = _Model(keywords, context, reading.region is not None).mesh(text)
    return changed(mesh, tied=any(keyword.name == "TIE" for keyword in keywords))


def _parts_in(text: bytes, file_bytes: int) -> Parts:
    with np.errstate(all="ignore"):
        return _Model(keywords_in(text), Context(Reading(), None, file_bytes), True).parts()


class _Model:
    def __init__(self, keywords: Iterable[Keyword], context: Context, with_sets: bool) -> None:
        self._context, self._with_sets, self._size = context, with_sets, 0
        self._parts: dict[str, Part] = {}
        self._placed = {"": Part()}  # the instances, and what stands outside any part
        self._part_names: dict[str, str] = {}  # of the instances
        self._inside = self._placed[""]
        self._open: list[str] = []
        for keyword in keywords:
            self._add(keyword)

    def _add(self, keyword: Keyword) -> None:
        name = keyword.name
        if name in ("PART", "INSTANCE", "ASSEMBLY"):
            self._open.append(name)
        if name in _GENERATORS:
            raise keyword.fault(f"*{name} is not supported; write the deck with all its nodes and elements")
        if name == "PART":
            self._inside = self._parts[keyword.required("NAME").upper()] = Part()
        elif name == "INSTANCE":
            self._add_instance(keyword)
        elif name in ("ENDPART", "ENDINSTANCE", "ENDASSEMBLY"):
            self._inside, self._open = self._placed[""], self._open[:-1]
        elif name == "SYSTEM":
            self._inside.set_system(keyword)
        elif name == "NODE":
            self._inside.add_nodes(keyword)
        elif name == "ELEMENT":
            self._inside.add_elements(keyword)
        elif name == "ELSET" and self._with_sets:
            self._add_set(keyword)

    def _add_instance(self, keyword: Keyword) -> None:
        name, part = keyword.required("NAME"), keyword.required("PART")
        if part.upper() not in self._parts or name in self._placed:
            raise keyword.fault(f"there is no part {shown(part)}, or a second instance {shown(name)}")
        self._inside = self._placed[name] = self._parts[part.upper()].instance(keyword)
        self._part_names[name] = part
        self._size += BYTES_PER_INSTANCE + self._inside.size()
        self._context._replace(file_bytes=len(keyword.text)).check_unpacked(self._size)

    def _instance(self, name: str) -> Part | None:
        return next((part for known, part in self._placed.items() if known.upper() == name.upper()), None)

    def _add_set(self, keyword: Keyword) -> None:
        """A set of the assembly is kept in each instance that it has elements of."""
        name, instance = keyword.required("ELSET"), keyword.parameters.get("INSTANCE")
        if not (home := self._instance(instance) if instance else self._inside):
            raise keyword.fault(f"there is no instance {shown(instance)}")
        for line in keyword.lines():
            words = [word for word in line if word]
            numbers = [int(word) for word in words if re.fullmatch(r"[0-9]{1,18}", word)]
            if "GENERATE" not in keyword.parameters:
                home.set_named(name).append(np.array(numbers, np.int64))
            elif len(numbers) in (2, 3) and numbers[-1]:
                home.set_named(name).append(range(numbers[0], numbers[1] + 1, *numbers[2:]))
            else:
                raise keyword.fault("each line of a generated set is a first number, a last and a step")
            for word in words:
                if not word.isdigit():
                    self._add_named(keyword, home, name, word)

    def _add_named(self, keyword: Keyword, home: Part, name: str, word: str) -> None:
        """The word is another set, or a set or an element of an instance, as in `BOLT-1.HEAD`."""
        prefix, _, rest = word.partition(".")
        homes = list(self._placed.values()) if home is self._placed[""] else [home]
        if rest and (instance := self._instance(prefix)):
            homes, word = [instance], rest
        if re.fullmatch(r"[0-9]{1,18}", word):
            homes[0].set_named(name).append(np.array([int(word)]))
            return
        if not (found := [(part, known) for part in homes if (known := part.spelling(word))]):
            raise keyword.fault(f"there is no element set {shown(word)}")
        for part, known in found:
            members = part.set_named(name)
            members[:] = {id(batch): batch for batch in members + part.sets[known]}.values()

    def _meshed(self) -> dict[str, Part]:
        return self._placed if len(self._placed) > 1 else self._placed | self._parts

    def parts(self) -> Parts:
        named: list[tuple[str, Array | slice]] = []
        count = 0
        for name, part in self._meshed().items():
            numbers = np.concatenate([np.zeros(0, np.int64), *(rows[:, 0] for _, rows in part.elements)])
            whole = slice(count, count + len(numbers))
            named += [(name, whole), (self._part_names.get(name, ""), whole)]
            for label, members in part.sets.items():
                rows = count + among(numbers, members)
                named += [(label, rows), (name and f"{name}.{label}", rows)]
            count = whole.stop
        spellings = {name.upper(): name for name, _ in reversed(named)}
        return parts_from((spellings[name.upper()], rows) for name, rows in named)

    def mesh(self, text: bytes) -> Mesh:
        if self._open:
            raise InputError(f"*{self._open[-1]} has no end; is the file truncated?")
        placed = self._meshed()
        local, points, blocks = [], [], []
        node_count = 0
        for part in placed.values():
            numbering = Numbering(np.concatenate([np.zeros(0, np.int64), *(tags for tags, _ in part.nodes)]))
            check_distinct([rows[:, 0] for _, rows in part.elements])
            local.append(np.concatenate([np.zeros((0, 3)), *(rows for _, rows in part.nodes)]))
            points.append(moved(local[-1], part.placement))
            blocks += [
                Block(shape, node_count + numbering.places(rows[:, 1:])) for shape, rows in part.elements
            ]
            node_count += len(local[-1])
        parts = self.parts().copy if self._with_sets else partial(_parts_in, text, self._context.file_bytes)
        mesh = mesh_of_cells(np.concatenate(points), blocks, self._context.reading.region, CellData(parts))
        rounding = rounding_in(text, given := np.concatenate(local))
        if any(not np.array_equal(part.placement, np.eye(4)) for part in placed.values()):
            rounding = max(rounding.moved(given, part.placement[:3, :3]) for part in placed.values())
        return changed(mesh, rounding=rounding)
