import numpy as np
from scipy import sparse


def flows_of(basis, reactances, supplies):
    """By Kirchhoff's two laws. `supplies` says what enters the branches at each vertex that has any."""
    edges = basis.source.edges.tolist()
    number = {vertex: at for at, vertex in enumerate({vertex for edge in edges for vertex in edge})}
    current_law = np.zeros((len(number), len(edges)))
    for edge, (tail, head) in enumerate(edges):
        current_law[[number[tail], number[head]], edge] = 1, -1
    laws = np.r_[current_law, (basis.to_sparse() @ sparse.diags_array(reactances)).toarray()]
    flows, _, rank, _ = np.linalg.lstsq(
        laws, [supplies.get(vertex, 0) for vertex in number] + [0] * len(basis)
    )
    assert rank == len(edges)
    return flows
