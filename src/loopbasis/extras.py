"""Optional libraries: imported when used, with one line on how to install those that are missing."""

import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from loopbasis.errors import InputError

EXTRAS = {
    "atoms": ("ase",),
    "chem": ("rdkit",),
    "dask": ("distributed",),
    "images": ("imagecodecs", "nibabel", "tifffile"),
    "meshio": ("h5py", "meshio", "netCDF4"),
    "networkx": ("networkx",),
    "parquet": ("pandas", "pyarrow"),
    "points": ("ripser",),
    "stim": ("stim",),
    "view": ("plotly",),
    "vtk": ("pyvista",),
    "water": ("six", "wntr"),
    "xlsx": ("python-calamine",),
}


class MissingExtraError(InputError, ImportError):
    """The input, or what was asked of it, needs a library that is not installed."""


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a module that an extra provides. `purpose` starts the message, as in "reading glTF"."""
    try:
        return import_module(module)
    except ImportError as error:
        if not isinstance(error, ModuleNotFoundError):  # it is there, and is damaged or finds no memory
            raise MissingExtraError(f"{purpose} needs {module}, which cannot be loaded: {error}") from error
        command = _install_command(extra)
        raise MissingExtraError(f"{purpose} needs the extra '{extra}'; install it with: {command}") from error


def _install_command(extra: str) -> str:
    """It names the libraries, as loopbasis comes from a checkout, and this Python, which may be off PATH."""
    import shutil  # it loads three compression libraries, which start-up can do without

    python, packages = sys.executable or "python", " ".join(EXTRAS[extra])
    if not all(letter.isalnum() or letter in "/\\:._-" for letter in python):
        python = f'"{python}"'
    if find_spec("pip") is None and shutil.which("uv"):
        return f"uv pip install {packages} --python {python}"
    return f"{python} -m pip install {packages}"
