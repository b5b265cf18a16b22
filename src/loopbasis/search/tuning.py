"""The engine's thresholds."""

from dataclasses import dataclass

GROWTH = 1.5  # the factor between one bound on the weight and the next
FINE_GROWTH = 1.25  # the same where few cycles are missing, and clusters make a round with none cheap


@dataclass(frozen=True)
class Tuning:
    """These decide the speed and the choice among ties, never the weights. Tests set them to extremes.

    Work is counted in steps, each about one dart scanned, and never in seconds: so every decision,
    and with it the output, is the same on each run and for any number of threads.
    """

    threaded_edges: int = 2_000  # smaller graphs run in the caller's thread
    removal_steps: int = 300_000  # between two looks at the annotation's fill
    packing_ratio: float = 0.01  # sparse steps per cycle and column, above which bits are packed
    many_ties: int = 500  # so many cycles of one weight are removed in order of the entries that they add,
    first_fill: int = 8  # beginning with those that add no more than this

    support_share: float = 4.0  # the entries per edge above which straight support vectors are too long
    small_steps: int = 30_000  # a graph whose sweep cannot take more than this gets it in one round
    thin_share: float = 0.15  # chains are contracted where more of the vertices than this have degree 1 or 2
    zero_share: float = 0.1  # clumps of zeros are merged where they have more edges per vertex than this
    detour_steps: int = 300  # what the search for one edge's detour may take at first
    detour_credit: int = 4_000  # the steps that fruitless searches for detours may take, on a small graph
    dense_degree: float = 16  # from this mean degree on, the lightest cycle through each edge is sought,
    pivot_share: float = 0.8  # if a sample of roots finds it for this share of their edges,
    tied_share: float = 0.8  # and no more than this share of them have one weight

    pivot_passes: float = 30  # before a round of so many steps per dart, single edges become pivots,
    pivot_rounds: float = 4  # if that costs no more than so many such rounds,
    own_share: float = 0.125  # and they are more than this share of their cycles' weight
    landmark_passes: float = 60  # where they would take so many steps per dart, landmarks are tried too,
    landmark_gain: float = 1  # and are taken if they divide the steps by this

    slow_passes: float = 40  # once a search for homology has cost this many steps per dart,
    many_missing: int = 48  # with so many cycles still missing or with clumps of zeros,
    stuck_passes: float = 120  # or this many steps,
    some_missing: int = 8  # with so many missing,
    detour_share: float = 0.1  # and this share of the edges has a detour, it filters a cycle basis instead

    pilot_roots: int = 32  # the sample that predicts a round of the sweep
    thin_sample: int = 8  # if it can afford fewer roots, it is no reason to raise the bound
    first_share: float = 0.125  # once a sample has found nothing, the bound reaches this share of the roots
    round_steps: int = 20_000  # what a round costs before any search, whatever the size of the graph
    task_steps: int = 400_000  # the work in one task of the sweep
    least_task_steps: int = 16_000  # the same in a round that would otherwise have too few tasks
    wave_tasks: int = 32  # the tasks between two looks at the number of candidates
    candidates_per_edge: float = 1.0  # a round keeps no more than this,
    spare_candidates: int = 20_000  # and these
    surplus: float = 1.2  # a costly round aims at no more than this many times the candidates that it needs
    tied_surplus: float = 2  # a round whose candidates must all tie stops at so many times those
    spared_share: float = 0.75  # others then lower their bound, if that cuts their steps to this share
    guided_passes: float = 4  # after a round of so many steps per dart, roots are also sought along guides,
    guide_share: float = 0.33  # which are the last kept cycles, up to this many edges per vertex,
    guided_roots: float = 1.0  # and are taken if they are no more than this share of the others
    tried_passes: float = 30  # a round of so many steps per dart is first sampled in each way
    cheaper_share: float = 0.33  # and takes a lower bound that gives enough at this share of the steps
    scatter_cost: float = 1.25  # scales the predicted cost of scattered turns: 0 forces them
    cluster_ball: float = 100  # roots are searched in clusters where a ball has this many vertices,
    cluster_steps: int = 400_000  # and the round is worth loading their kernel
    cluster_share: float = 0.4  # a cluster lies within this share of a ball,
    cluster_radius: float = 0.15  # and this share of the bound from its first root

    branch_cost: float = 1.0  # scales the predicted cost of branch and bound: 0 forces it, inf forbids it
    few_missing: int = 6  # with fewer cycles missing, it may start before a sample of the sweep has found one
    branch_batch: int = 8  # the support vectors that are searched at once
    first_slack: float = 1.12  # the first guess at a cycle's weight, over its lower bound
    crooked_share: float = 0.8  # a vector is put off if its region has this many nodes per vertex,
    crooked_nodes: int = 2_000  # and this many in all
    shared_nodes: int = 30_000  # threads share the parts of a run whose region is this large
    wave_parts: int = 4  # the parts between two exchanges of the bound
