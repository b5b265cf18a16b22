"""Adding edges to the grove and removing them. Each changes O(1) chains; `chains.py` defines the terms."""

from loopbasis.jit.decorators import helper, routine
from loopbasis.kernels.slack_trees import FIRST, LAST, access, end_of_path, flip, hang, isolate, join
from loopbasis.kernels.splay import NONE, Records, wide
from loopbasis.paper.mssp.chains import Grove, expose, far_end, pause, wake
from loopbasis.paper.mssp.darts import degree, mark, next_marked

RED = 0  # no slide has this number


@helper
def face_node(darts: Records, dart: int) -> int:
    return wide(len(darts) // 2 + darts[dart].face)


@helper
def _first_dart(nodes: Records, top: int) -> int:
    return wide(nodes[end_of_path(nodes, top, FIRST)].dart)


@helper
def _last_dart(nodes: Records, top: int) -> int:
    return wide(nodes[end_of_path(nodes, top, LAST)].dart)


@helper
def _add_end(darts: Records, end: int, far: int, painted: int) -> None:
    darts[end].far, darts[far].far, darts[end].painted = far, end, painted
    mark(darts, end, 1)


@helper
def _drop_end(darts: Records, end: int) -> None:
    darts[end].far = NONE
    mark(darts, end, -1)


@helper
def end_behind(nodes: Records, x: int) -> int:
    """The end at which the chain that holds node x starts."""
    access(nodes, x)
    return _first_dart(nodes, x)


@routine
def _make_junction(grove: Grove, dart: int) -> None:
    """Make a junction of the face of a red dart. If it dangles, the way there becomes a chain."""
    nodes, darts, x = grove.nodes, grove.darts, face_node(grove.darts, dart)
    access(nodes, x)
    root = end_of_path(nodes, x, FIRST)
    end = wide(nodes[root].dart)
    if end != NONE:  # split the chain where x dangles from it
        far = far_end(grove, end)
        pause(grove, end)
        expose(nodes, end, far)
        root = access(nodes, x)
        access(nodes, far >> 1)
        before, after = isolate(nodes, root)
        back, onward = _last_dart(nodes, before) ^ 1, _first_dart(nodes, after)
        _add_end(darts, back, end, darts[far].painted)
        _add_end(darts, onward, far, darts[end].painted)
        for changed in (end, back, onward, far):
            wake(grove, changed)
    if root != x:
        access(nodes, x)
        isolate(nodes, x)
        end = _first_dart(nodes, isolate(nodes, root)[1])
        far = _last_dart(nodes, end >> 1) ^ 1
        _add_end(darts, end, far, RED)
        _add_end(darts, far, end, RED)


@routine
def insert(grove: Grove, dart: int) -> None:
    """Add a red edge, prepared by `set_edge`, as a chain of its own. Call `tidy` on its darts afterwards."""
    for end in (dart, dart ^ 1):
        _make_junction(grove, end)
    for end in (dart, dart ^ 1):
        _add_end(grove.darts, end, end ^ 1, RED)


@routine
def paint(grove: Grove, first: int) -> None:
    """Turn blue the primal tree on the tail side of the end `first`, by walking around it."""
    end = first
    while True:
        pause(grove, end)
        grove.darts[end].painted = grove.state[0].slide
        wake(grove, end)
        end = next_marked(grove.darts, far_end(grove, end))
        if end == first:
            return


@routine
def remove(nodes: Records, darts: Records, dart: int) -> tuple[int, int]:
    """Remove an edge of a paused chain, whose halves then dangle. Returns the former ends, for `tidy`."""
    end = end_behind(nodes, dart >> 1)
    far = wide(darts[end].far)
    access(nodes, far >> 1)
    before, after = isolate(nodes, dart >> 1)
    flip(nodes, after)
    for top, former in ((before, end), (after, far)):
        hang(nodes, top, face_node(darts, former))
        _drop_end(darts, former)
    return end, far


@routine
def tidy(grove: Grove, dart: int) -> None:
    """Dissolve the junction at the face of `dart` if fewer than three chains meet there."""
    nodes, darts = grove.nodes, grove.darts
    while darts[dart].face != 0 and 1 <= degree(darts, dart) <= 2:
        x, back = face_node(darts, dart), next_marked(darts, dart)
        onward, end = next_marked(darts, back), far_end(grove, back)
        pause(grove, back)
        before = expose(nodes, end, back)
        if onward == back:  # a dead end, which dangles from the next junction
            join(nodes, before, x, NONE)
            hang(nodes, x, face_node(darts, end))
            _drop_end(darts, end)
            dart = end
        else:
            far = far_end(grove, onward)
            pause(grove, onward)
            join(nodes, before, x, expose(nodes, onward, far))
            darts[end].far, darts[far].far = far, end
            _drop_end(darts, onward)
            wake(grove, end)
            wake(grove, far)
        _drop_end(darts, back)
