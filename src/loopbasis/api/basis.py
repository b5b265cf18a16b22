"""The result, as users see it."""

import os
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from loopbasis.api.answer import Answer, Input
from loopbasis.api.saving import BASIS_EXTENSIONS, check_cuts, pieces
from loopbasis.arrays import Array, Made, read_only
from loopbasis.errors import InputError
from loopbasis.model.cycles import Cycle, Cycles, LoopKind
from loopbasis.model.skeleton import Front
from loopbasis.verify.express import Expresser
from loopbasis.write.result_table import html_table


class Basis(Answer[Input], Front[Cycles], Made[Cycle]):
    """The cycles that `minimum_homology_basis` or `minimum_cycle_basis` found, lightest first.

    It is a sequence, so `len(basis)` counts the cycles and `basis[0]` is the lightest `Cycle`. The cycles
    are kept in flat arrays, and a `Cycle` is made when one is asked for.
    """

    _noun = "cycle"
    _expresser: Expresser | None = None

    def __init__(self, source: Input | None, cycles: Cycles, kinds: list[LoopKind] | None = None) -> None:
        """Not for users."""
        self._source, self._arrays, self._kinds = source, cycles, kinds

    @property
    def weights(self) -> Array:
        """The cycles' weights, in increasing order, as a read-only array."""
        return read_only(self._arrays.weights)

    @property
    def total_weight(self) -> float:
        """The sum of the cycles' weights. It is an exact int if those are integers."""
        return self._arrays.total_weight

    @property
    def method(self) -> str | None:
        """The method that finished the basis, which is never "auto". None if a loaded file does not say."""
        return self._arrays.method

    @property
    def partial(self) -> bool:
        """Whether the search was told to stop early, so that heavier cycles may be missing."""
        return self._arrays.partial

    def classify(self) -> list[LoopKind]:
        """A `LoopKind` for each loop of a homology basis, which tells handles, tunnels and rims apart."""
        from loopbasis.kinds.classify import classify

        if self._kinds is None:
            self._input_for("classify")
            self._kinds = classify(self._arrays)
        return list(self._kinds)

    def express(
        self, walk: Cycle | Iterable[Hashable] | None = None, *, edges: Iterable[int] | None = None
    ) -> list[int]:
        """The indices of the cycles whose sum is a closed walk, up to faces in a homology basis.

        Two walks are homologous exactly when they get the same list, and a walk that bounds gets none.
        On a graph with signatures, homologous means that their signatures are equal.

        Parameters
        ----------
        walk
            A `Cycle`, or vertices in walking order. Vertices may recur, and the start may be repeated.
        edges
            Instead of `walk`, its edges in any order. Parallel edges can only be told apart in this way.

        Raises
        ------
        InputError
            If the walk is not closed, or needs a cycle that a partial basis lacks.
        """
        if (walk is None) == (edges is None):
            raise InputError("give either a walk or its edges")
        if self._expresser is None:
            self._input_for("express")
            self._expresser = Expresser(self._arrays)
        return self._expresser.terms(
            *((walk.vertices, walk.edges) if isinstance(walk, Cycle) else (walk, edges))
        )

    def plot(self) -> Any:
        """A plotly figure of the input, with each cycle in a colour of its own."""
        from loopbasis.view.figure import Drawing

        self._input_for("plot")
        return Drawing(self._arrays).figure()

    def save(self, path: str | os.PathLike[str], *, classify: bool = False, cuts: bool = False) -> None:
        """Write the result as .json, .csv, .obj or .vtk, or as an .html page that shows it.

        With `classify`, the JSON, the CSV and the page also say what kind each loop is.

        An image's loops can be a label image: .nii, .nii.gz, .npy or .tif. For a Gmsh mesh, .msh is the input
        with a physical group of lines for each loop, and with `cuts` one for each of the `cocycles`.
        """
        if cuts:
            check_cuts(Path(path))
        cycles, cocycles = self._arrays, self.cocycles() if cuts else None
        classify |= self._source is None and self._kinds is not None  # they could not be found again
        self._save(
            path,
            lambda target: pieces(
                cycles, target, cycles.source.name, self.classify() if classify else None, cocycles
            ),
            BASIS_EXTENSIONS,
        )

    def to_sparse(self) -> Any:
        """The signed cycle-by-edge matrix, as a SciPy `csr_array`.

        Entry (i, e) is 1 if cycle i walks edge e from `source.edges[e][0]` to `source.edges[e][1]`, and -1 if
        it walks it the other way. A self-loop has 1.
        """
        from scipy import sparse

        self._input_for("to_sparse")
        (start, edges), ends = self._arrays.edges, self._arrays.source.ends
        signs = np.where(self._arrays.vertices == ends[edges, 0], 1, -1)
        return sparse.csr_array((signs, edges, start), (len(self), len(ends))).sorted_indices()

    def cocycles(self) -> Any:
        """The cuts that are dual to the loops, as an integer `csr_array` with the shape of `to_sparse()`.

        Each row sums to zero round every face, and `basis.to_sparse() @ basis.cocycles().T` is the identity.

        Raises
        ------
        InputError
            If the homology has torsion, or the loops are a basis over Z2 but not over the integers.
        """
        from loopbasis.cocycles.dual import dual_cocycles

        self._input_for("cocycles")
        return dual_cocycles(self._arrays, self.to_sparse())

    def __len__(self) -> int:
        return len(self._arrays.weights)

    def _item(self, index: int) -> Cycle:
        return self._arrays.cycle(index)

    def __repr__(self) -> str:
        size = f"partial, {len(self):,} found" if self.partial else f"rank {len(self):,}"
        return f"<Basis: {size}, total weight {self.total_weight:.12g}>"

    def _repr_html_(self) -> str:
        return html_table(self._arrays)
