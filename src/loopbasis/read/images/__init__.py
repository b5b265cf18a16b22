"""Images: a parser for each format, and the rule for which voxels are solid."""
