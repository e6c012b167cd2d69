"""The shared keys: their schema, arrays, amounts, sentences, shapes and refusals."""

import random
from itertools import permutations

import numpy as np
import pytest

from flp_problems import InputError, from_dict
from flp_problems.core.schema import validated
from flp_problems.core.sketch import Box, Sketch
from flp_problems.rules import amounts, breaches
from flp_problems.rules.contradictions import refuse_contradictions
from flp_problems.rules.front import ROWS_AT_ONCE, blend
from flp_problems.rules.rulebook import Rulebook
from flp_problems.rules.schema import KEYS, Rule
from tests.flp_problems.meters import Countdown

NAMES = "ABCD"
ROW = {
    "model": "single-row",
    "facilities": [{"name": name, "length": 2} for name in NAMES],
    "flow": np.ones((4, 4), int).tolist(),
}


def pair(kind, names, distance=None):
    return {"rule": kind, "between": list(names)} | ({"distance": distance} if distance else {})


def at(name, *places, kind="at"):
    return {"rule": kind, "facility": name, "places": list(places)}


def within(name, **spans):
    return {"rule": "within", "facility": name, **spans}


def book(*rules):
    return Rulebook([validated(Rule, rule) for rule in rules], NAMES, "any", KEYS, places=4)


def test_keys_that_are_not_used_are_not_written():
    assert list(from_dict(ROW).to_dict())[3:] == ["facilities", "flow", "clearance"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"flow": None}, "flow: is missing; give flow, closeness or both"),
        ({"closeness": [[-1]]}, "closeness: the matrix is 1 x 1"),
        ({"closeness": [[0, "A"], [0, 0]]}, "closeness: row 1, column 2 must be a number"),
        ({"metric": "euclidean"}, "unknown key 'metric'"),
        ({"rules": pair("before", "AB")}, "rules: must be a list"),
        ({"rules": [pair("befor", "AB")]}, r"rules\[0\].rule: .* did you mean 'before'"),
        ({"rules": [pair("near", "AB")]}, "'near' needs the key 'distance'"),
        ({"rules": [pair("before", "AB", 3)]}, "'before' takes between, but no distance"),
        ({"rules": [pair("before", "AA")]}, "pairs 'A' with itself"),
        ({"rules": [pair("before", "AE")]}, r"rules\[0\]: unknown name 'E'"),
        ({"rules": [at("A", 0)]}, "no place 0; they go from 1 to 4"),
        ({"rules": [within("A")]}, "needs the key 'x', 'y' or both"),
        ({"rules": [within("A", x=[3, 1])]}, "must go from low to high"),
        ({"rules": [within("A", x=[0, 9])]}, "single-row model cannot take the rule 'within'"),
    ],
)
def test_bad_keys_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        from_dict(ROW | keys)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ([pair("before", names) for names in ("AB", "BC", "CA")], "circle"),
        ([pair("adjacent", names) for names in ("AB", "BC", "CA")], "cycle"),
        ([pair("adjacent", names) for names in ("AB", "AC", "DA")], "two neighbours"),
        ([pair("adjacent", "AB"), pair("apart", "BA")], "both adjacent and apart"),
        ([pair("near", "AB", 3), pair("far", "BA", 4)], "no distance is both"),
        ([pair("near", "AB", 1.9)], "no closer than 2"),
        ([at("A", 2), at("B", 2)], "2 facilities are left only 1 place"),
        ([at("A", 1, 2), at("B", 3, 4, kind="not-at"), at("C", 1)], "only 2 places"),
        ([at("A", 1), at("A", 2)], "left no place"),
        ([at("A", 3), at("B", 1, 2), pair("before", "AB")], "do not allow"),
        ([at("A", 1), at("B", 3, 4), pair("adjacent", "AB")], "do not allow"),
    ],
)
def test_a_contradiction_names_its_rules_and_no_other(rules, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        from_dict(ROW | {"rules": [*rules, pair("far", "CD", 1)]})
    assert [f"rules[{k}]" in str(refusal.value) for k in range(len(rules) + 1)] == [
        *[True] * len(rules),
        False,
    ]


def test_places_are_refused_exactly_when_no_assignment_exists():
    draw = random.Random(1)
    for _ in range(100):
        lists = [draw.sample(range(1, 5), draw.randint(1, 3)) for _ in NAMES]
        rules = book(*(at(name, *places) for name, places in zip(NAMES, lists, strict=True)))
        if any(all(map(list.__contains__, lists, order)) for order in permutations(range(1, 5))):
            refuse_contradictions(rules, lambda i, j: 0)
        else:
            with pytest.raises(InputError, match="are left only"):
                refuse_contradictions(rules, lambda i, j: 0)


@pytest.mark.parametrize("spans", [[[0, 1]], [[9, 20]], [[0, 4], [5, 9]]])
def test_a_zone_must_hold_its_facility_on_the_floor(spans):
    rules = book(*(within("A", x=span) for span in spans))
    with pytest.raises(InputError, match=r"'A' must lie within x = .* does not fit"):
        refuse_contradictions(rules, lambda i, j: 0, (10, 10), lambda i, x, y: min(x, y) >= 2)


def test_distances_between_locations_count_both_ways_with_a_millionth_to_spare():
    distance, where = np.zeros((4, 4)), np.arange(4)
    distance[0, 1], distance[1, 0] = 5, 3
    for rule, excess in [
        (pair("near", "AB", 5 - 9e-7), 0),
        (pair("near", "BA", 4), 1),
        (pair("far", "AB", 3 + 9e-7), 0),
        (pair("far", "AB", 3 + 2e-6), 2e-6),
        (at("A", 4), 1),
    ]:
        rules = book(rule)
        assert amounts.location_excess(rules.pairs, rules.off, where, distance) == pytest.approx(
            excess
        )
        assert len(breaches.sentences(rules, breaches.at_locations(where, distance))) == (
            excess > 0
        )


def test_a_floor_s_rules_in_numbers_words_and_shapes():
    rules = book(pair("near", "AB", 6), within("A", x=[1, 50]), within("B", y=[3, 5]))
    x, y, sides = np.array([1.0, 4, 8, 8]), np.array([0.0, 4, 1, 8]), np.full(4, 2.0)
    for euclidean, excess in ((True, 1), (False, 2)):
        assert (
            amounts.floor_excess(rules.pairs, rules.zones, x, y, sides, sides, euclidean) == excess
        )
    boxes = [Box("facility", *spot, 2, 2, name) for *spot, name in zip(x, y, NAMES, strict=True)]
    where = breaches.on_floor(x, y, sides, sides, euclidean=False)
    sketch = breaches.drawn(Sketch([*boxes, Box("floor", 5, 5, 10, 10)]), rules, where)
    assert sketch.boxes[5:] == [Box("zone", 5.5, 5, 9, 10, "A"), Box("zone", 5, 4, 10, 2, "B")]
    assert [breach.text for breach in sketch.breaches] == [
        "'A' must be near 'B', at most 6 away, but is 7 away",
        "'A' must lie within x = 1 to 50, but sticks out by 1",
    ]


def test_large_charts_are_blended_only_while_time_is_left():
    charts, shares = np.random.default_rng(0).random((2, ROWS_AT_ONCE + 1, 3)), np.array([0.3, 2])
    assert blend(charts, shares) == pytest.approx(np.tensordot(shares, charts, 1))
    assert blend(charts, shares, Countdown(1)).any(axis=1).sum() == ROWS_AT_ONCE
