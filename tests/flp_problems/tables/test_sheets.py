"""Sheets that hold more than one table, ranges, and margins: nothing else is taken for flow."""

import random
import re

import pytest

from flp_problems import InputError
from tests.flp_problems.tables.samples import chart_rows, csv_bytes, xlsx_bytes

NAMES = ["Kiln", "Glaze", "Pack"]
FLOW = [[0, 30, 5], [10, 0, 25], [0, 2, 0]]
FAR = [[0, 4, 9], [4, 0, 5], [9, 5, 0]]
LISTED = [["name"], *([name] for name in NAMES)]
EDGES = [["from", "to", "flow"], ["Kiln", "Glaze", 30], ["Glaze", "Pack", 25]]


def flow_of(imported, flow, **more):
    data, notes = imported("qap", flow=flow, floor="4x4", **more)
    return [facility["name"] for facility in data["facilities"]], data["flow"], notes


def with_margins(names, right=(), below=()):
    rows = chart_rows(names, FLOW)
    for label, values in right:
        rows = [[*row, value] for row, value in zip(rows, [label, *values], strict=True)]
    return rows + [[label, *values] for label, values in below]


OUT, IN = [35, 35, 2], [10, 32, 30]


@pytest.mark.parametrize(
    ("right", "below"),
    [
        *(([(x, [120, 80.5, 45])], []) for x in ("Area", "Fläche [m²]", "Required space", "Size")),
        ([("Area", ["12 m2", "8 m2", "4 m2"]), ("Length (m)", [4, 4, 2])], []),
        ([], [("Floor area, sq ft", [120, 80, 45])]),
        *(([(x, [120, 80, 45])], []) for x in ("Sq ft", "m²", "Space req'd", "Total area", "面积")),
        ([("Alan", ["12 m2", "8 m2", "4 m2"])], []),
        ([("Out", OUT)], []),
        ([], [("Przyjęte", IN)]),
        ([("Out", OUT)], [("In", [*IN, 72])]),
        ([("Out", OUT)], [("In", IN)]),
        ([("Razem", OUT)], [("Razem", [*IN, 72])]),
        ([("Итого", OUT)], [("Итого", IN)]),
        ([("Sent", OUT), ("Received", IN), ("Both", [45, 67, 32]), ("Area", [3, 2, 1])], []),
        ([("Total", OUT), ("Area", [3, 2, 1])], [("Total", [*IN, 72, 6])]),
    ],
)
def test_margins_are_left_out_and_told(imported, right, below):
    for names in (NAMES, ["1", "2", "3"]):
        for listed in (None, [["name"], *zip(names)]):
            chart = with_margins(names, right, below)
            found, flow, notes = flow_of(imported, chart, facilities=listed)
            assert (found, flow) == (names, FLOW)
            assert re.search(r"flow.csv!A1:D4\n.*ignored", notes) and "warning" not in notes


def test_sums_in_front_and_sums_without_labels(imported):
    rows = [[None, "Out", *NAMES], *([n, sum(r), *r] for n, r in zip(NAMES, FLOW, strict=True))]
    assert flow_of(imported, rows)[:2] == (NAMES, FLOW)
    bare = [*([*row, sum(row)] for row in FLOW), [*IN, 72]]
    assert flow_of(imported, bare)[:2] == (["1", "2", "3"], FLOW)


def test_sums_of_which_one_is_out_of_date(imported):
    flow = [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [1, 1, 1, 0]]
    sums = ["Out", 6, 15, 24, 99]
    chart = [[*row, x] for row, x in zip(chart_rows("PQRS", flow), sums, strict=True)]
    assert flow_of(imported, chart)[1] == flow


@pytest.mark.parametrize("label", ["Cell (m)", "Cost", "Cell (m2)", "Area", "Total area", "Sq ft"])
@pytest.mark.parametrize("flow", [FLOW, [[None, 30, 5], [None, None, 25], [None] * 3]])
def test_a_measure_on_both_axes_is_a_facility(imported, label, flow):
    for place in range(3):
        names = [*NAMES[:place], label, *NAMES[place + 1 :]]
        expected = names, [[x or 0 for x in row] for row in flow]
        assert flow_of(imported, chart_rows(names, flow))[:2] == expected
        assert flow_of(imported, [names, *FLOW])[:2] == (names, FLOW)


@pytest.mark.parametrize("corner", [None, "From / To"])
def test_labels_to_the_right_need_no_list(imported, corner):
    rng = random.Random(1)
    for _ in range(40):
        names = rng.sample([*NAMES, "Cost", "Cell (m)", "Dock"], rng.randint(3, 6))
        zero = rng.choice([0, "-"])
        flow = [[rng.randint(0, 9) * (a != b) for b in names] for a in names]
        rows = [[*(x or zero for x in row), name] for name, row in zip(names, flow, strict=True)]
        assert flow_of(imported, [[*names, corner], *rows])[:2] == (names, flow), rows


def test_areas_on_both_axes_are_told_or_left_out_by_the_list(imported):
    chart = with_margins(NAMES, [("Area", [3, 2, 1])], [("Area", [3, 2, 1])])
    assert "warning: 'Area' is both a row and a column" in flow_of(imported, chart)[2]
    names, flow, notes = flow_of(imported, chart, facilities=LISTED)
    assert (names, flow, "ignored 'Area'" in notes) == (NAMES, FLOW, True)


def test_a_listed_facility_is_never_a_margin(imported):
    chart = with_margins(NAMES, [("Out", OUT), ("Area", [1, 2, 3])])
    _, flow, notes = flow_of(imported, chart, facilities=[*LISTED, ["Out"], ["Area"]])
    assert (flow[0], "warning" in notes) == ([0, 30, 5, 35, 1], False)


@pytest.mark.parametrize(
    ("chart", "total", "warning"),
    [
        (",B,C\nA,5,3\nB,,2\n", 10, "only a row, .*: 'A'.*\n.*only a column, .*: 'C'"),
        (",A,B,Packing area\nA,0,1,1\nB,1,0,1\n", 4, "only a column, .*'Packing area'"),
        (",A,B,,C\nA,0,5,,3\nB,1,0,,2\n\nC,1,1,,0\n", 13, None),
        (",A,,B,,C\nA,0,,5,,3\nB,0,,0,,2\n", 10, "only a column"),
        (",B,C\nA,5,3\n\nB,,2\n", 10, "only a row"),
        (",B,C\nIn,1,1\nB,,1\nC,1,\n", 4, "only a row"),
        (",A,B,C\nA,0,3,1\nB,0,0,2\nC,0,0,0\nInflow,0,3,3\n", 6, None),
        (",X,Y\nA,1,2\nB,3,4\n", 10, "only a row"),
        (",A,B,C\nA,,1,1\nB,1,,1\nC,1,1,\n", 6, None),
        (",A,B,C\nA,0,1,2\nB,1,0,3\n,A,B,C\nC,1,1,0\n", 9, None),
        (",Kiln,Glaze\nKiln,0,3\nGlase,1,0\n", 4, r"'Glase' \(like 'Glaze'\)"),
        ("from,to,flow\nKiln,Glaze,3\nGlase,Kiln,1\n", 4, "'Glase' and 'Glaze' .* typing slip"),
        ("from,to,flow\nM-1,M2,3\nM2,M1,1\n", 4, "'M-1' and 'M1' .* typing slip"),
        ("from,to,flow\nLathe 1,Lathe 2,3\nLine A,Line B,1\n", 4, None),
    ],
)
def test_a_ragged_chart_is_read_with_a_warning(imported, chart, total, warning):
    _, flow, notes = flow_of(imported, chart)
    assert sum(map(sum, flow)) == total
    assert re.search(f"warning: .*{warning}", notes) if warning else "warning" not in notes


def test_no_flow_of_a_ragged_chart_is_lost(imported):
    rng = random.Random(1)
    for _ in range(150):
        names = rng.choice(["PQRSTV", "123456"])[: rng.randint(3, 6)]
        amounts = rng.choice([[0, 0, 1], [0, 5, 10, 20], [0, 0, 0, 10]])
        moves = {(a, b): x for a in names for b in names if a != b and (x := rng.choice(amounts))}
        moves[names[0], names[1]] = 10
        rows, columns = (sorted({pair[end] for pair in moves}) for end in (0, 1))
        zero = rng.choice([0, None, "-"])
        chart = [["From/To", *columns]]
        chart += [[a, *(moves.get((a, b), zero) for b in columns)] for a in rows]
        found, flow, _ = flow_of(imported, [["Plant 2", 2024], [], *chart][rng.choice([0, 2]) :])
        read = {(a, b): flow[i][j] for i, a in enumerate(found) for j, b in enumerate(found)}
        assert {pair: x for pair, x in read.items() if x} == moves, chart


def together(first, second, way, gap):
    if way == "below":
        return [*first, *[[]] * gap, *second]
    width, height = len(first[0]) + gap, max(len(first), len(second))
    first, second = (table + [[]] * (height - len(table)) for table in (first, second))
    return [[*a, *[None] * (width - len(a)), *b] for a, b in zip(first, second, strict=True)]


def titled(title, rows):
    return [[title, *rows[0][1:]], *rows[1:]]


OTHERS = {
    "other names": titled("Metres", chart_rows(["Bay 1", "Bay 2", "Bay 3"], FAR)),
    "same names": chart_rows(NAMES, FAR),
    "larger": chart_rows("PQRS", [[*row, 7] for row in [*FAR, [7, 7, 7]]]),
    "larger, same names": chart_rows([*NAMES, "Store"], [[*row, 7] for row in [*FAR, [7, 7, 7]]]),
    "numbered": titled("Metres", chart_rows([11, 12, 13], FAR)),
    "numbered, no corner": chart_rows([1, 2, 3], FAR),
    "sizes": [["Machine", "L", "W"], ["Kiln", 4, 2], ["Glaze", 3, 2], ["Pack", 2, 2]],
    "sites": [["Site", "x", "y"], ["North", 4, 2], ["South", 3, 2]],
    "settings": [["Floor", 40, 30], ["Aisle", 2, 3]],
}


@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("way", ["below", "beside"])
def test_a_second_table_is_left_out_or_refused_with_the_range_that_reads(
    imported, tmp_path, other, way
):
    for first, total in ((chart_rows(NAMES, FLOW), 72), (EDGES, 55)):
        for gap in (
            (1, 2) if first is EDGES or "numbered" in other or other == "settings" else (0, 1)
        ):
            for listed in (None, LISTED):
                sheet = together(first, OTHERS[other], way, gap)
                if (first, other, way, listed) == (EDGES, "settings", "below", None):
                    continue  # Floor, 40, 30 has the very shape of a pair.
                try:
                    names, flow, _ = flow_of(imported, sheet, facilities=listed)
                except InputError as error:
                    if not (hint := re.search(r"such as '(.+!.+)'", str(error))):
                        assert (first, other) == (EDGES, "settings"), (gap, listed, error)
                        continue
                    names, flow, _ = flow_of(imported, hint[1], facilities=listed)
                assert (names, sum(map(sum, flow))) == (NAMES, total), (gap, listed)


def test_a_second_table_under_a_list_of_names(imported):
    for other in ("other names", "sites"):
        with pytest.raises(InputError, match=r"A7: a second table .*!A1:A4'"):
            flow_of(imported, EDGES, facilities=[*LISTED, [], ["Sites"], *OTHERS[other]])


@pytest.mark.parametrize("save", [csv_bytes, xlsx_bytes])
def test_ranges_pick_each_table_from_one_sheet(imported, tmp_path, save):
    rng = random.Random(1)
    top = together(LISTED, chart_rows(NAMES, FLOW), "beside", 0)
    (path := tmp_path / "all!.dat").write_bytes(save(together(top, OTHERS["numbered"], "below", 0)))
    for flow in ("B1:E4", "$b$1:$e$4", "E4:B1", "C2:E4"):
        sheet = rng.choice([":Sheet1", ":'Sheet1'", ""]) if save is xlsx_bytes else ""
        cells = {"facilities": "A1:A4", "flow": flow, "distance": "5:99"}
        data, notes = imported("qap", **{k: f"{path}{sheet}!{v}" for k, v in cells.items()})
        assert (data["flow"], data["distance"]) == (FLOW, FAR)
        assert re.search("took the distance from .*!A5:D8", notes)
    assert "go on right after the range, in C4, D4, E2, E3" in flow_of(imported, f"{path}!B1:D3")[2]


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("!A1-D4", "'A1-D4' is not a range"),
        (":Sheet1!A1:4", "is not a range"),
        ("!Sheet1", "FILE:SHEET!A1:D9"),
        (":A1:D4", "follows an exclamation mark"),
        ("!H9:K12", "the range is empty"),
        (":Shet1!A1:D4", "unknown sheet 'Shet1'"),
        ("x!A1:D4", "cannot be read"),
    ],
)
def test_a_bad_range(imported, tmp_path, ending, message):
    (tmp_path / "shop.xlsx").write_bytes(xlsx_bytes(chart_rows(NAMES, FLOW)))
    with pytest.raises(InputError, match=message):
        flow_of(imported, f"{tmp_path / 'shop.xlsx'}{ending}")


@pytest.mark.parametrize(
    "pairs", ["Od,Do,Ilość\nKiln,Glaze,30\nGlaze,Pack,25\n", "Od,Do,Ilość\n1,2,30\n2,3,25\n"]
)
def test_a_list_under_unknown_headers_is_not_taken_for_a_chart(imported, pairs):
    with pytest.raises(InputError, match=r"A1: this looks like a list of pairs.*--column from="):
        flow_of(imported, pairs)
    flow = flow_of(imported, pairs, column={"from": "Od", "to": "do"})[1]
    assert flow == [[0, 30, 0], [0, 0, 25], [0, 0, 0]]


BODY = ["0,30,5", "10,0,25", "0,2,0"]


def labelled(head, sides):
    return "\n".join([head, *(side + row for side, row in zip(sides, BODY, strict=True))]) + "\n"


FULL = ["Kiln,", "Glaze,", "Pack,"]


@pytest.mark.parametrize(
    "chart",
    [
        labelled("Dept,1,2,3", FULL),
        labelled(",K,Gl.,Pk", FULL),
        labelled(",A,B,C", FULL),
        labelled("Dept\tno,1,2,3\n", FULL),
        labelled(",Kiln,Glaze,Pack", ["1,", "2,", "3,"]),
        labelled("Kiln,Glaze,Pack", [""] * 3),
        labelled("", FULL).lstrip(),
        labelled(",Kiln,Glaze,Pack\n,1,2,3", FULL),
        labelled(",Kiln,Glaze,Pack", FULL).replace(",0,25", ",N/A,25") + "Total,,,72\n",
    ],
)
@pytest.mark.parametrize("listed", [None, LISTED])
def test_names_on_one_axis_serve_both(imported, chart, listed):
    names, flow, notes = flow_of(imported, chart, facilities=listed)
    assert (names, flow, "warning" in notes) == (NAMES, FLOW, False)


@pytest.mark.parametrize("head", ["0,1,2", "1,2,3", "3"])
def test_a_matrix_under_its_numbers_or_its_size(imported, head):
    assert flow_of(imported, labelled(head, [""] * 3))[1] == FLOW


@pytest.mark.parametrize(
    ("chart", "total"),
    [
        (",Glaze,Pack,Office\nKiln,1,2,3\nGlaze,,4,5\nPack,,,6\nOffice\n", 21),
        (",1,2,3\nGate,0,1,1\nDock,1,0,1\nYard,1,1,0\n1,0,9,0\n", 15),
        (",1,2,3\nGate,5,1,1\nDock,1,0,1\nYard,1,1,0\n", 11),
        (",Area D,Area H,Area M\nArea D,0,30,5\nArea H,0,0,25\nArea M,0,0,0\n", 60),
        (",Surface,Machine area\nSurface,0,3\nMachine area,4,0\n", 7),
        (",Lathe(s),Dock (out)\nDock (in),30,5\nLathe(s),0,25\n", 60),
    ],
)
def test_a_label_that_only_resembles_a_margin_or_a_number_is_a_facility(imported, chart, total):
    names, flow, _ = flow_of(imported, chart)
    labels = {*chart.split("\n")[0].split(","), *re.findall(r"(?m)^[^,\n]+", chart)} - {""}
    assert ({*names}, sum(map(sum, flow))) == (labels, total)


@pytest.mark.parametrize("last", ["Total,Total,55", "Total,-,55", ",Razem,55"])
def test_the_total_of_a_list_of_pairs(imported, last):
    assert flow_of(imported, [*EDGES, last.split(",")])[:2] == flow_of(imported, EDGES)[:2]
