"""From a path to its bytes, and to the parser for them."""

import os
from collections.abc import Callable
from typing import TypeAlias

from loopbasis.io import edge_list, obj, off, ply, stl
from loopbasis.model import Graph, InputError, Mesh
from loopbasis.model.errors import shown

Parser: TypeAlias = Callable[[bytes], Graph | Mesh]

PARSERS: dict[str, Parser] = {
    ".obj": obj.parse,
    ".off": off.parse,
    ".ply": ply.parse,
    ".stl": stl.parse,
    ".txt": edge_list.parse,
    ".edges": edge_list.parse,
    ".edgelist": edge_list.parse,
    ".el": edge_list.parse,
}


def read(path: str | os.PathLike[str]) -> Graph | Mesh:
    """Read a mesh or a graph, in the format that the file's extension names.

    Parameters
    ----------
    path
        A mesh (.obj, .off, .ply, .stl), or an edge list of two or three columns (.txt, .edges,
        .edgelist, .el). The extension may be in any case.

    Returns
    -------
    Mesh or Graph
        With the file's own topology and order. Only in STL are equal coordinates welded.

    Raises
    ------
    InputError
        If the file cannot be read or is malformed. The message gives the path, the place and the cause.
    """
    name = os.fsdecode(path)
    try:
        parse, data = _load(name)
        if not data:
            raise InputError("the file is empty")
        return parse(data)
    except InputError as error:
        raise InputError(f"{name if name and name.isprintable() else repr(name)}: {error}") from None


def _load(name: str) -> tuple[Parser, bytes]:
    if os.path.isdir(name):
        raise InputError("this is a directory, not a file")
    try:
        with open(name, "rb") as file:
            return _parser_for(name), file.read()
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}") from None
    except ValueError:
        raise InputError("this is not a valid path") from None


def _parser_for(name: str) -> Parser:
    extension = os.path.splitext(name)[1]
    if extension.lower() not in PARSERS:
        cause = f"the extension {shown(extension)} is unknown" if extension else "the name has no extension"
        raise InputError(f"{cause}; the known ones are {', '.join(PARSERS)}")
    return PARSERS[extension.lower()]
