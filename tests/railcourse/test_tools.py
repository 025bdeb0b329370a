import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
import tomlkit

from railcourse.cli import main
from tests.exercise_files import document_of, given, number_step

GUIDE = {
    "loco_resistance": "23,2",
    "axle_load": 20,
    "wagon_resistance": 10.4,
    "curve_gradient": "0,47",
    "design_gradient": "8,5",
    "consist_mass": "4 991 т",
    "wagon_count": 62,
}
WORK = json.dumps({"exercise": "train-mass", "variant": "example", "answers": GUIDE}, ensure_ascii=False)


@pytest.fixture
def railcourse(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("RAILCOURSE_DATA", str(tmp_path / "no site"))
    monkeypatch.setenv("RAILCOURSE_DATABASE_URL", "")

    def run(*arguments):
        status = main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        return status, [json.loads(line) for line in out.splitlines()] if "--json" in arguments else out, err

    return run


def test_solve_prints_an_object_per_variant_at_full_precision(railcourse):
    status, (example, fourth), _ = railcourse("solve", "train-mass", "--variant", "example", "--variant", "4", "--json")
    assert (status, list(example), fourth["variant"]) == (0, ["exercise", "variant", "givens", "steps"], "4")
    assert example["steps"]["consist_mass"] == pytest.approx(5007.2715, abs=1e-4)
    assert (fourth["givens"]["locomotive"], fourth["givens"]["curve_radius_m"]) == ("2ТЕ116", 1120)


def test_solve_gives_conclusions_as_booleans_and_tables_as_rows(railcourse):
    assert railcourse("solve", "starting", "--json")[1][0]["steps"]["starts"] is True
    rows = railcourse("solve", "straightening", "--json")[1][0]["steps"]["elements"]
    assert (rows[1]["first"], rows[1]["last"], rows[1]["length"]) == (2, 4, 5400)


def test_solve_for_a_person_shows_formula_substitution_and_result(railcourse):
    assert "q0 = q / nо = 80 / 4 = 20,0\u00a0т" in railcourse("solve", "train-mass")[1]
    assert "Consist mass" in railcourse("solve", "train-mass", "--lang", "en")[1]


@pytest.mark.parametrize(
    ("typed", "series", "mass"),
    [
        ("2ТЭ116", "2ТЕ116", 276),
        ("ТЭП70", "ТЕП70", 131),
        ("ВЛ-80р", "ВЛ80р", 192),
        ("BЛ80P", "ВЛ80р", 192),
        ("2M62", "2М62", 240),
    ],
)
def test_set_takes_a_series_however_it_is_spelled(railcourse, typed, series, mass):
    givens = railcourse("solve", "train-mass", "--set", f"locomotive={typed}", "--json")[1][0]["givens"]
    assert (givens["locomotive"], givens["mass_t"]) == (series, mass)


def test_set_replaces_a_variants_figure_or_a_passports(railcourse):
    settings = ("--set", "gradient_permille=9,5", "--set", "mass_t=300")
    (solution,) = railcourse("solve", "train-mass", "--variant", "4", *settings, "--json")[1]
    assert (solution["steps"]["design_gradient"], solution["givens"]["mass_t"]) == (10.125, 300)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["mass"], "No exercise “mass”"),
        (["train-mass", "--variant", "19"], "no variant “19”. There are: example, 1–18"),
        (["train-mass", "--set", "slope=1"], "no given “slope”"),
        (["train-mass", "--set", "gradient_permille"], "NAME=VALUE"),
        (["train-mass", "--set", "gradient_permille=nan"], "is not a number"),
        (["train-mass", "--set", "curve_radius_m=0"], "must be at least 100"),
        (["train-mass", "--set", "locomotive=ЧМЕ3"], "no entry “ЧМЕ3”"),
        (["train-mass", "--set", "design_force_n=20000"], "cannot haul a single wagon"),
        (["train-length", "--set", "share_4axle_pct=70"], "add up to 100"),
    ],
)
def test_solve_names_what_is_wrong(railcourse, arguments, cause):
    status, out, err = railcourse("solve", *arguments, "--lang", "en")
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_mark_reads_a_file_as_editors_save_it(railcourse, tmp_path, encoding):
    (tmp_path / "work").write_bytes(f"{WORK}\r\n\r\n{WORK}".encode(encoding))
    status, results, _ = railcourse("mark", tmp_path / "work", "--json")
    assert (status, [result["score"] for result in results]) == (0, [100, 100])
    assert results[0]["steps"]["axle_load"] == {"verdict": "correct", "mistake": None, "message": "Правильно."}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{oops", "not JSON"),
        ("[" * 100_000, "not JSON"),
        ("[]", "object is needed"),
        ('{"exercise": "train-mass", "answers": {}}', "“variant” is missing"),
        ('{"exercise": "train-mass", "variant": 1, "answers": []}', "must be a JSON object"),
        ('{"exercise": "train-mass", "variant": 1, "answers": {"mass": 1}}', "no step “mass”"),
        ('{"exercise": "train-mass", "variant": 1, "answers": {"axle_load": [1]}}', "one value"),
        ('{"exercise": "train-mass", "variant": 1, "answers": {"axle_load": 1, "axle_load": 2}}', "given twice"),
        ('{"exercise": "straightening", "variant": 1, "answers": {"elements": "2-4"}}', "list of the table's rows"),
    ],
    ids=lambda value: value[:30],
)
def test_a_line_that_cannot_be_used_does_not_stop_the_others(railcourse, tmp_path, line, cause):
    (tmp_path / "work").write_text(f"{line}\n{WORK}\n")
    status, (error, result), _ = railcourse("mark", tmp_path / "work", "--json", "--lang", "en")
    assert (status, list(error), result["score"]) == (1, ["error"], 100)
    assert cause in error["error"]


def test_a_tables_cells_get_verdicts_by_row(railcourse, tmp_path):
    rows = [{"first": 1, "last": 1}, {"first": "2", "last": "4", "gradient": "−4,67", "length": None}]
    (tmp_path / "work").write_text(
        json.dumps({"exercise": "straightening", "variant": "example", "answers": {"elements": rows}})
    )
    steps = railcourse("mark", tmp_path / "work", "--json")[1][0]["steps"]
    assert [steps[key]["verdict"] for key in ("elements.2.gradient", "elements.2.length", "grouping")] == [
        "correct",
        "blank",
        "wrong",
    ]


def test_a_missing_file_is_named(railcourse):
    assert railcourse("mark", "nowhere.jsonl") == (2, "", "railcourse mark: nowhere.jsonl: No such file or directory\n")


def test_mark_reads_standard_input_and_leaves_no_trace(tmp_path):
    done = subprocess.run(
        [sys.executable, Path(__file__).parents[2] / "manage.py", "mark", "-", "--json"],
        input=WORK.encode(),
        capture_output=True,
        check=True,
        env=os.environ | {"RAILCOURSE_DATA": str(tmp_path / "data"), "RAILCOURSE_DATABASE_URL": "", "LC_ALL": "C"},
    )
    assert (json.loads(done.stdout)["score"], list(tmp_path.iterdir())) == (100, [])


@pytest.mark.exhaustive
def test_solve_uses_the_sites_edited_tables_once_there_is_a_site(tmp_path):
    def run(*arguments):
        command = [sys.executable, Path(__file__).parents[2] / "manage.py", *arguments]
        site = {"RAILCOURSE_DATA": str(tmp_path), "RAILCOURSE_DATABASE_URL": ""}
        env = os.environ | site | {"DJANGO_SETTINGS_MODULE": "railcourse.settings"}
        return subprocess.run(command, capture_output=True, check=True, env=env).stdout

    (tmp_path / "railcourse.sqlite3").touch()
    assert json.loads(run("solve", "starting", "--json"))["givens"]["mass_t"] == 240
    run("migrate")
    with closing(sqlite3.connect(tmp_path / "railcourse.sqlite3")) as database, database:
        database.execute("UPDATE catalog_locomotive SET mass_t = 252 WHERE series = '2М62'")
    assert json.loads(run("solve", "starting", "--json"))["steps"]["axle_load"] == 21


@pytest.fixture
def marked(railcourse, tmp_path):
    def run(*works):
        (tmp_path / "work.jsonl").write_text("".join(f"{json.dumps(work)}\n" for work in works))
        return railcourse("mark", tmp_path / "work.jsonl", "--json")

    return run


@pytest.mark.parametrize(
    "arguments",
    [
        "train-mass --set wagon=freight8 --set curve_radius_m= --set locomotive=ВЛ80р",
        "straightening --variant 4",
        "rigging --variant g3",
        "vu45 --variant 37 --set train_weight_t=4000",
        "nomograms --variant 12",
        "brake-failure --variant g3",
        "passenger-run --variant g3",
        "depot-trend --variant g3",
        "hump-yard --variant g3",
    ],
)
def test_mark_takes_givens_as_solve_prints_them(railcourse, marked, arguments):
    (solved,) = railcourse("solve", *arguments.split(), "--json")[1]
    work = solved | {"answers": solved["steps"]}
    results = marked(work, work | {"variant": None}, work | {"variant": "example", "givens": None})[1]
    assert results[0]["score"] == results[1]["score"] == 100
    assert results[2].get("score") != 100


def test_mark_works_out_what_follows_from_a_few_givens(marked):
    work = {"exercise": "train-mass", "variant": "example", "answers": {"wagon_resistance": "11,7"}}
    (result,) = marked(work | {"givens": {"wagon": "freight8"}})[1]
    assert result["steps"]["wagon_resistance"]["verdict"] == "correct"


@pytest.mark.parametrize(
    ("exercise", "givens", "cause"),
    [
        ("train-mass", [1], "об’єктом"),
        ("train-mass", {"gradeint": 9}, "gradeint"),
        ("train-mass", {"gradient_permille": "крутий"}, "не є числом"),
        ("train-mass", {"passenger": "може"}, "passenger"),
        ("straightening", {"profile": 5}, "profile"),
        ("straightening", {"profile": [{"element": 1}]}, "length_m"),
    ],
)
def test_mark_refuses_givens_that_it_cannot_use(marked, exercise, givens, cause):
    status, (result,), _ = marked({"exercise": exercise, "variant": "example", "givens": givens, "answers": {}})
    assert (status, cause in result["error"]) == (1, True), result


def test_mark_says_that_a_file_is_empty(marked):
    status, results, message = marked()
    assert (status, results, "немає жодного рядка" in message) == (2, [], True)


def test_check_exercise_warns_of_braces_that_name_no_given_and_still_passes_the_file(railcourse, tmp_path):
    document = document_of([given("a", 3)], [number_step("x = 2·a")], statement="Дано {a}, {X} і σ_{доп}.")
    (file := tmp_path / "sample.toml").write_text(tomlkit.dumps(document), encoding="utf-8")
    status, (report,), warned = railcourse("check_exercise", file, "--json", "--lang", "en")
    assert (status, report["problems"]) == (0, [])
    assert "will show {X} and no number" in warned
