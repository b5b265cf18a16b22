"""The minimum homology basis of section 6."""
