"""What the planner assumes, in steps of about one dart each. `docs/planner.md` explains the model."""

# A round's fixed steps are those before any search.
EDGES_PER_FIXED_STEP, FIXED_STEPS_PER_ROOT = 8, 20
CLUSTER_GAIN_POWER, CLUSTER_OVERHEAD, MOST_FRUIT = 0.35, 2.4, 1.5  # fitted on scans
MOST_CLUSTER_VERTICES = 2_000
EMPTY_SEQUEL, FRUIT_PER_HALVING = 2, 0.25  # the rounds that follow one without candidates; what halves them

# In multiples of the fixed steps: a round that searches next to nothing, that repays them, that should not
# find too much, and that is run even if its sample finds little.
IDLE, REPAID, COSTLY, OVERDUE = 1.25, 2, 16, 48
OVERDUE_GROWTH = 8  # such a round must also cost so many times the last
# The share of the missing cycles, or of so many a root, that is progress.
FRUITFUL, CYCLES_PER_ROOT = 0.1, 0.8
SCARCE = 8  # roots for each missing cycle, above which the bound grows finely
THIN_ROOTS = 4  # for each missing cycle, below which a thin sample is not believed
SAMPLED_ROOTS, TRIAL_SHARE = 512, 64  # a sample takes one root in so many, and a trial one step in so many
CLEAR_WIN, CLUSTER_TRIAL = 3, 4  # the gain that ends the trials; that of clusters may cost a round over this
CLEAR_LOSS = 2  # clusters that cost so many times the plain round are not tried again
WORTH_CUTTING, WORTH_TRYING_AGAIN = 0.98, 0.9  # the shares of a bound below which it is sampled anew
LEAST_TIES = 1 / 16  # of the candidates needed, which a round seeks among those that tie with its bound

# Branch and bound, for one support vector. Fitted on scans.
CALLS_PER_VECTOR, BALLS_PER_VECTOR = 3, 4
BAND_STEPS, BAND_WIDTH = 100, 3  # for each of its edges: steps, and multiples of a ball's square root
EDGES_PER_ROOT = 2  # at most, once the gauge has thinned them
LENGTHENING_RANK, LENGTHENING_POWER = 16, 0.4  # each cycle found is added to other vectors
