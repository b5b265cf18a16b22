"""The paper's minimum cycle basis (sections 4 and 5), and the region trees that it is built on."""

from loopbasis.paper.cycles.structure import Region, RegionTree, region_trees

__all__ = ["Region", "RegionTree", "region_trees"]
