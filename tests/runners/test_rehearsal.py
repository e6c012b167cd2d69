import numpy as np
import pytest

from flp_problems import from_dict, generate
from flp_problems.models.cell_formation.kernels.repair import relieve
from flp_problems.models.machine_sequence.cost.stock.settling import _sweep
from flp_problems.models.machine_sequence.kernels.rebuild import align
from flp_problems.models.qap.kernels.blocks import exchange_blocks
from runners import solve
from tests.flp_problems.models.qap.families import in_blocks


def vast_plant():
    return generate("machine-sequence", 20, visits=1000, types=1000, min_copies=1, max_copies=1)


def case(model, *rest):
    return pytest.param(model, *rest, id=model, marks=pytest.mark.xdist_group(model))


@pytest.mark.parametrize(
    ("model", "unusual", "kernels"),
    [
        case("qap", lambda: from_dict(in_blocks(0)), [exchange_blocks]),
        case("machine-sequence", vast_plant, [_sweep, align]),
        case("cell-formation", lambda: generate("cell-formation", 24, slack=0), [relieve]),
    ],
)
def test_a_plain_instance_compiles_what_an_unusual_one_needs(model, unusual, kernels):
    generate(model, 6)._rehearse(np.random.default_rng(0))
    compiled = [set(kernel.overloads) for kernel in kernels]
    assert all(compiled)
    solve(unusual(), evaluations=1)
    assert [set(kernel.overloads) for kernel in kernels] == compiled
