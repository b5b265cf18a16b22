"""Files. Each format has a module whose `parse` turns the file's bytes into one of the data types."""

from loopbasis.io.files import read, read_all

__all__ = ["read", "read_all"]
