"""The last step of reading, the same for files and for objects: from plain records to their meaning."""

from loopbasis.errors import InputError
from loopbasis.model.edge_table import EdgeTable
from loopbasis.model.graph import Graph, graph_from
from loopbasis.model.mesh import Mesh
from loopbasis.model.skeleton import arrays_of, changed, weighted, with_weight
from loopbasis.read.formats import GRAPH, IMAGE, MESH
from loopbasis.read.images.image import Image, mesh_of_image
from loopbasis.read.meaning.graphs import graph_of
from loopbasis.read.meaning.labels import with_labels_settled
from loopbasis.read.meaning.meshes import meant, welded_as_asked
from loopbasis.read.meaning.shifts import with_shifts
from loopbasis.read.meaning.weights import weight_among, with_default_weights
from loopbasis.read.meshes.regions import check_taken
from loopbasis.read.options import OPTIONS, Reading, same_options
from loopbasis.surface.surface import Data

_NOT_OF_IMAGES = frozenset(OPTIONS) - {*IMAGE, "array"}


def finished(data: Data | EdgeTable | Image, reading: Reading) -> Data:
    """Paired or welded, and weighted, with the options that applied as its steps."""
    if isinstance(data, Image):
        return weighted(mesh_of_image(data, reading), reading.weight)
    reading = reading.applied(_NOT_OF_IMAGES, "an input that is no image")
    if isinstance(data, EdgeTable):
        if data.literal:  # an .inp file might have held a mesh
            reading = reading.applied({*OPTIONS} - {*MESH}, "a network")
        if data.literal or data.molecule is not None:  # which leaves nothing open
            return graph_from(data, reading.weight, with_weight(reading.given(), reading.weight))
        if reading.dative is not None:  # a table might have held molecules
            reading = reading.applied({*OPTIONS} - {"dative"}, "a table of edges")
        return graph_of(
            with_default_weights(with_shifts(with_labels_settled(data, reading), reading)), reading
        )
    check_taken(reading.region, arrays_of(data))
    data = changed(data, steps=reading.given() | dict(arrays_of(data).steps))
    if isinstance(data, Mesh):
        return weighted(meant(data, reading), reading.weight)
    return weighted(
        data, weight_among(arrays_of(data).attributes) if reading.weight is None else reading.weight
    )


def refinished(data: Data, reading: Reading) -> Data:
    """One of our own objects under more options. It is taken literally, so no default is applied."""
    steps = arrays_of(data).steps
    if isinstance(data, Mesh) and reading.weld is not None and reading.weld is not False:
        repeated = same_options({"weld": reading.weld}, {"weld": steps.get("weld")})
        data = data if repeated else welded_as_asked(data, reading.weld)
    given = {name: value for name in GRAPH if (value := getattr(reading, name)) is not None}
    if (
        not isinstance(data, Graph)
        or (table := arrays_of(data).table) is None
        or table.literal
        or given.items() <= steps.items()
    ):
        return weighted(data, reading.weight)
    if reading.weight is None and steps.get("custom_weights"):
        raise InputError("the graph's arcs cannot be paired anew without its weights; give those again")
    return changed(graph_of(table, reading.over(steps)), files=arrays_of(data).files)
