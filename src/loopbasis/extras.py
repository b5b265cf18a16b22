"""Optional libraries: imported when used, with one line on how to install those that are missing."""

from importlib import import_module
from types import ModuleType

from loopbasis.model.errors import InputError

EXTRAS = {
    "dask": ("distributed",),
    "gmsh": ("meshio",),
    "networkx": ("networkx",),
    "scipy": ("scipy",),
    "trimesh": ("lxml", "networkx", "trimesh"),
    "view": ("plotly",),
    "vtk": ("pyvista",),
}


class MissingExtraError(InputError, ImportError):
    """The input, or what was asked of it, needs a library that is not installed."""


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a module that an extra provides. `purpose` starts the message, as in "reading glTF"."""
    try:
        return import_module(module)
    except ImportError as error:
        # The command names the libraries, since loopbasis itself is installed from a checkout.
        command = f"pip install {' '.join(EXTRAS[extra])}"
        raise MissingExtraError(f"{purpose} needs the extra '{extra}'; install it with: {command}") from error
