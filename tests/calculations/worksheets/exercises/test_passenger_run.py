import pytest

from calculations.text import InputError
from calculations.worksheets.exercises.passenger_run import EXERCISE, runs, tables
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.tables import Tables
from calculations.worksheets.variants import givens_for
from grading.marking.marker import mark
from tests import students

EXAMPLE = givens_for(EXERCISE, "example")
REFERENCE = Sheet(EXERCISE, EXAMPLE).solve()


def pairs(**figures):
    return {f"{key}_{number}": text for key, both in figures.items() for number, text in enumerate(both.split(), 1)}


def row(key, texts):
    columns = ("traction", "coasting", "service", "emergency")
    return {f"{key}.{column}": text for column, text in zip(columns, texts.split(), strict=True)}


GUIDE = {
    **{"gross_mass": "1264,8", "consist_mass": "1250", "fits": "так", "axle_load": "14,2", "saving": "37,2"},
    **pairs(train_length="581 577", shoe_force="952 903,2", brake_ratio="0,664 0,674", permitted_speed="110 132"),
    **row("forces_1.2", "27,68 2,75 38,61 74,5"),
    **row("forces_2.3", "8,72 4,21 34,5 64,9"),
    **{"leg_times_1.1.time": "33,3", "leg_times_1.2.time": "49,5"},
    **{"leg_times_2.1.time": "30,3", "leg_times_2.2.time": "43,7"},
    **pairs(running_time="82,8 74", schedule_time="84 75", technical_speed="95,8 107,2"),
    **pairs(traction_energy="2547 1568", total_energy="2947 1849", specific_energy="269 169"),
}


def verdicts(answers, givens=EXAMPLE):
    marks = mark(EXERCISE, givens, answers).marks
    return {key: marks[key].verdict.value for key in answers}


def test_every_figure_of_the_guide_is_marked_right():
    assert verdicts(GUIDE) == dict.fromkeys(GUIDE, "correct")


def test_the_misprints_of_the_guide_are_known_differences():
    marks = mark(EXERCISE, EXAMPLE, GUIDE | {"gross_mass": "1259", "saving": "62,8"}).marks
    assert (marks["gross_mass"].verdict.value, marks["saving"].mistake) == ("wrong", "ratio_for_saving")


def test_the_computed_run_is_about_a_tenth_faster_than_the_hand_drawn_one():
    assert (REFERENCE["running_time_1"], REFERENCE["running_time_2"]) == pytest.approx((76, 66), rel=0.02)
    assert int(REFERENCE["permitted_speed_2"]) == 128


def test_the_printed_energy_of_the_ds3_is_below_its_work_at_the_rim():
    assert runs.run_of(EXAMPLE, runs.train_of(EXAMPLE, 2)).work_kwh > 1568


@pytest.mark.parametrize("key", ["leg_times_1.2.time", "leg_times_2.1.time", "running_time_1", "running_time_2"])
def test_a_time_is_accepted_from_2_percent_under_to_15_over(key):
    found = [verdicts({key: f"{REFERENCE[key] * share:.2f}"})[key] for share in (0.972, 0.981, 1.149, 1.158)]
    assert found == ["wrong", "correct", "correct", "wrong"]


def test_the_slack_of_the_legs_does_not_excuse_a_wrong_sum():
    assert verdicts(GUIDE | {"running_time_1": "80,8"})["running_time_1"] == "wrong"


def test_a_curve_drawn_to_a_misread_permitted_speed_is_carried():
    own = Sheet(EXERCISE, givens_for(EXERCISE, "example", overrides={"track_speed_kmh": 90})).solve()
    times = {key: f"{own[key] * 1.08:.1f}" for key in ("leg_times_2.1.time", "leg_times_2.2.time")}
    found = verdicts({"permitted_speed_2": "90", **times})
    assert found == {"permitted_speed_2": "wrong", **dict.fromkeys(times, "carried")}


@pytest.mark.parametrize("limit", [70, 95, 115])
def test_the_frozen_times_stand_for_a_run_under_another_limit(limit):
    run = Sheet(EXERCISE, givens_for(EXERCISE, "example", overrides={"track_speed_kmh": limit})).solve()
    assert runs.leg_time(EXAMPLE["run_2"], 2, limit) == pytest.approx(run["leg_times_2.2.time"], rel=0.01)


def test_marking_and_the_task_pages_figures_never_simulate(monkeypatch):
    givens = givens_for(EXERCISE, "g5")
    runs._summary.cache_clear()
    monkeypatch.setattr(runs, "simulate", None)
    answers = students.Student(slips={"brake_ratio_2": 0.6}).answers(EXERCISE, givens)
    assert list(students.lost(mark(EXERCISE, givens, answers))) == ["brake_ratio_2"]
    drawn = {figure.key for figure in EXERCISE.figures if not figure.solution_only and figure.draw(givens, {})}
    assert drawn == {"profile", "braking"}  # The diagrams of forces wait for the student's own table.


def test_the_braking_chart_is_the_same_for_every_train():
    [chart] = (figure for figure in EXERCISE.figures if figure.key == "braking")
    assert chart.draw(EXAMPLE, {}) == chart.draw(givens_for(EXERCISE, "g1"), {})


@pytest.mark.parametrize(
    ("variant", "expected"),
    [
        ("g1", ([7, 9, 0, 0], 400, 140, [40, 50, 110], "Золочів")),
        ("g2", ([6, 10, 3, 1], 550, 135, [20, 50, 90], "Біла")),
        ("g987654321", ([9, 9, 0, 1], 550, 140, [10, 50, 90], "Зборів")),
    ],
)
def test_a_generated_variant_never_drifts(variant, expected):
    givens = givens_for(EXERCISE, variant)
    stops = [element["station"] for element in givens["profile"] if element.get("timing") == "stop"]
    keys = ("drawn_counts", "platform_length_m", "track_speed_kmh", "speeds")
    assert (*(givens[key] for key in keys), *stops) == expected
    assert [wagon["count"] for wagon in givens["wagons"]] == [count for count in expected[0] if count]


def test_the_printed_sums_of_current_hold_only_for_the_printed_train():
    shorter = givens_for(EXERCISE, "example", overrides={"compartment_wagons": 9})
    work = runs.run_of(shorter, runs.train_of(shorter, 2)).work_kwh
    assert (EXAMPLE["charge_a_min_1"], EXAMPLE["charge_a_min_2"]) == (6112, 3764)
    assert shorter["charge_a_min_2"] * 25 / 60 == pytest.approx(work / 0.86, rel=1e-3)


def test_a_set_figure_reaches_the_statement_and_the_run():
    heavier = givens_for(EXERCISE, "example", overrides={"mass_t_2": "400", "stop_at": "золочів"})
    solution = Sheet(EXERCISE, heavier).solve()
    assert heavier["locomotives"][1]["mass_t"] == 400
    assert solution["leg_times_2.1.time"] > REFERENCE["leg_times_2.1.time"] + 1
    assert solution["leg_times_1.2.time"] + solution["leg_times_1.3.time"] > REFERENCE["leg_times_1.2.time"] + 1


def with_steep_line():
    cells = [(1000, 0, "Низ"), (3000, 0, None), (12_000, 28, None), (1000, 0, "Верх")]
    steep = [
        tables.LINES.clean({"line": "Перевал", "element": n, "length_m": s, "gradient_permille": i, "station": name})
        for n, (s, i, name) in enumerate(cells, 1)
    ]
    return Tables(lambda table: table.shipped() + (steep if table is tables.LINES else []))


def test_a_train_that_was_set_by_hand_is_reported_where_it_stalls():
    with pytest.raises(InputError) as caught:
        givens_for(EXERCISE, "example", with_steep_line(), {"line": "перевал"})
    assert all(part in caught.value.text.en for part in ("ДС3", "stalls", "element 3"))


def test_a_generated_train_is_shortened_until_it_climbs_the_line():
    givens = givens_for(EXERCISE, "g2", with_steep_line(), {"line": "Перевал"})
    assert sum(wagon["count"] for wagon in givens["wagons"]) < sum(givens["drawn_counts"])
    # 310 000 N lift 1070 t up 28 ‰ at the very most.
    assert 850 <= Sheet(EXERCISE, givens).solve()["consist_mass"] <= 1070 - 90


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"line": "Нікуди"}, "has no entry"),
        ({"locomotive_2": "VL-80t"}, "different locomotives"),
        ({"stop_at": "Київ"}, "no station"),
        ({"open_berth_wagons": 0, "compartment_wagons": 0, "sleeper_wagons": 0}, "no passenger wagon"),
    ],
)
def test_data_that_make_no_problem_are_refused_by_their_cause(overrides, cause):
    with pytest.raises(InputError) as caught:
        givens_for(EXERCISE, "example", overrides=overrides)
    assert cause in caught.value.text.en


def test_traction_with_g_as_9_8_is_right_to_any_digit():
    row = {"loco_resistance": "6,630", "wagon_resistance": "4,461", "traction": "2,799"}
    answers = {"axle_load": "14,20"} | {f"forces_1.3.{column}": text for column, text in row.items()}
    assert set(verdicts(answers, givens_for(EXERCISE, "g7")).values()) == {"correct"}


@pytest.mark.parametrize("delay", ["electro_pneumatic_delay_s", "electro_pneumatic_gradient_delay_s"])
def test_slower_brakes_lower_the_permitted_speed_and_redraw_its_chart(delay):
    slower = givens_for(EXERCISE, "example", overrides={delay: 10})
    [chart] = (figure for figure in EXERCISE.figures if figure.key == "braking")
    assert Sheet(EXERCISE, slower).solve()["permitted_speed_2"] < REFERENCE["permitted_speed_2"] - 1
    assert slower["run_2"]["true"][0] < EXAMPLE["run_2"]["true"][0] - 1
    assert chart.draw(slower, {}) != chart.draw(EXAMPLE, {})
