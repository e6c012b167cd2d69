"""`auto` under a user's own constraint or cost: how soon it is optimal, and how it compares."""

from statistics import mean, median

from common import header, public, row

from flp_problems import Problem, generate, with_constraint, with_cost
from runners import solve

SEEDS, SECONDS = (1, 2, 3), 1.5
RIVALS = ("pymoo-ga", "simanneal")


def ruled_row(size: int) -> Problem:
    return with_constraint(
        generate("single-row", size), "F3 third", lambda x: abs(x["order"].index("F3") - 2)
    )


def with_moving(problem: Problem, price: float) -> Problem:
    def moving(layout: dict) -> float:
        return price * sum(abs(k + 1 - int(name[1:])) for k, name in enumerate(layout["order"]))

    return with_cost(problem, "moving", moving)


def time_to(label: str, problem: Problem, optimum: float) -> None:
    runs = [solve(problem, seconds=5, target=optimum, seed=seed) for seed in SEEDS]
    seconds = [run.seconds for run in runs]
    hits = sum(run.stopped_by == "target" for run in runs)
    row(label, f"{hits} of {len(runs)}", f"{median(seconds):.2f}", f"{max(seconds):.2f}")


def beside_rivals(label: str, problem: Problem) -> None:
    def cost(algorithm: str) -> float:
        runs = (solve(problem, algorithm, seconds=SECONDS, seed=seed) for seed in SEEDS)
        return mean(run.best.cost if run.feasible else float("inf") for run in runs)

    own = cost("auto")
    row(label, *(f"{cost(algorithm) / own:.3f}" for algorithm in RIVALS))


header("case", "at the optimum", "median seconds", "longest")
small = with_moving(ruled_row(8), 20)
time_to("row of 8, cost and constraint", small, solve(small, "exact").best.cost)
if nug := public("qaplib:nug30"):
    optimal = solve(nug, seconds=5).best
    homes = dict(list(optimal.layout["locations"].items())[:3])
    kept = with_constraint(nug, "kept", lambda x: sum(x["locations"][k] != homes[k] for k in homes))
    time_to(f"nug30, three places fixed, to {optimal.cost:g}", kept, optimal.cost)

header("case", *RIVALS)
beside_rivals("row of 30, constraint", ruled_row(30))
beside_rivals("row of 30, cost", with_moving(generate("single-row", 30), 100))
for model in ("multi-row", "open-floor", "unequal-area"):
    floor = generate(model, 14, seed=3)
    walled = with_constraint(floor, "wall", lambda x: max(0, x["placements"][0]["x"] - 5))
    beside_rivals(f"{model} of 14, constraint", walled)
    piped = with_cost(floor, "pipes", lambda x: 5 * sum(p["x"] for p in x["placements"][::2]))
    beside_rivals(f"{model} of 14, cost", piped)
