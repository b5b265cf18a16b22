"""Running kernels: as plain Python, or as machine code that is kept in a cache. It knows no algorithm."""
