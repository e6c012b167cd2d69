"""The default operators and the paper's, by role and name."""

from flp_problems.core.operators import Catalogue, Operators
from flp_problems.models.cell_formation.kernels.mutations import MUTATIONS
from flp_problems.models.cell_formation.operators import default, paper

CATALOGUE: Catalogue = {
    "sample": {
        "heuristic": default.heuristic_sample,
        "random": default.random_sample,
        "paper": paper.sample,
        "paper-repaired": paper.repaired_sample,
    },
    "crossover": {
        "sections": default.section_crossover,
        "one-point": default.crossover_by_section(1, 0, 0),
        "pmx": default.crossover_by_section(0, 1, 0),
        "uniform": default.crossover_by_section(0, 0, 1),
    },
    "mutate": {
        "one-move": default.one_move,
        **{name: paper.single_mutation(kind) for kind, name in enumerate(MUTATIONS)},
        "heuristic": default.heuristic_mutation,
    },
    "repair": {"separate-and-reroute": default.repair},
    "improve": {"annealing": default.annealing},
}

DEFAULTS = Operators(
    sample=default.heuristic_sample,
    crossover=default.section_crossover,
    mutate=default.one_move,
    repair=default.repair,
    improve=default.annealing,
)
