"""Files. Each format has a module whose `parse` turns the file's bytes into a `Mesh` or a `Graph`."""

from loopbasis.io.files import read

__all__ = ["read"]
