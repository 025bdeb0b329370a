import html
import re

import pytest

from calculations.catalog.editing import change_rows
from calculations.catalog.models import Edit, Locomotive
from calculations.catalog.tables import current_tables, load_shipped_tables, stored_rows
from calculations.worksheets.exercises.train_mass import VARIANTS
from calculations.worksheets.registry import all_exercises, all_parameters, all_tables, get_exercise
from calculations.worksheets.variants import givens_for
from grading.lines.storing import LINE, save_upload
from grading.tables.doubts import row_url
from tests.factories import make_instructor, make_student, make_task

pytestmark = pytest.mark.django_db

VL60 = "/tables/locomotives/row/?key=ВЛ60к"
PASSPORT = {
    "kind": "electric",
    "axles": "6",
    "mass_t": "138",
    "design_force_n": "368 000",
    "design_speed_kmh": "43,5",
    "starting_force_n": "496800",
    "length_m": "20",
}


@pytest.fixture
def instructor(as_user):
    return as_user(make_instructor())


def test_the_database_holds_the_shipped_tables():
    for table in all_tables().values():
        assert stored_rows(table) == table.shipped(), table.name


def test_an_edit_reaches_new_tasks_and_leaves_assigned_ones_alone(instructor):
    earlier = make_task()
    assert instructor.post(VL60, PASSPORT | {"mass_t": "140,5"}).status_code == 302
    earlier.refresh_from_db()
    assert (earlier.givens["mass_t"], make_task(student=make_student()).givens["mass_t"]) == (138, 140.5)
    assert "Маса локомотива: 138 → <b>140,5</b>" in instructor.get("/tables/locomotives/").text


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"mass_t": "-1"}, "не менше 10"),
        ({"mass_t": "багато"}, "не є числом"),
        ({"axles": "6,5"}, "ціле число"),
        ({"starting_force_n": "300000"}, "не може бути меншою"),
        ({"design_force_n": "12000"}, "не розв’язується варіант"),
        ({"delete": ""}, "немає запису «ВЛ60к»"),
    ],
)
def test_a_bad_edit_is_refused_with_its_cause_and_changes_nothing(instructor, change, cause):
    before = list(Locomotive.objects.values())
    assert cause in instructor.post(VL60, PASSPORT | change).text
    assert (list(Locomotive.objects.values()), Edit.objects.count()) == (before, 0)


def test_adding_a_row_never_overwrites_one(instructor):
    assert "уже є" in instructor.post("/tables/locomotives/row/", PASSPORT | {"series": "2М62"}).text
    assert Locomotive.objects.get(series="2М62").mass_t == 240


def test_a_new_variant_can_be_solved(instructor):
    row = {
        "variant": "19",
        "locomotive": "2М62",
        "wagon": "freight8",
        "gradient_permille": "7",
        "curve_radius_m": "900",
    }
    instructor.post("/tables/variants_train_mass/row/", row)
    assert givens_for(get_exercise("train-mass"), 19, current_tables())["gross_t"] == 140


def test_a_deleted_row_does_not_come_back_with_the_next_start():
    change_rows(table=VARIANTS, delete=[("18",)], by=make_instructor())
    load_shipped_tables()
    assert len(stored_rows(VARIANTS)) == 17


def test_every_corrected_or_assumed_figure_is_listed_with_its_reason_and_a_working_link(instructor):
    page = html.unescape(instructor.get("/tables/to-confirm/").text)
    for exercise in all_exercises().values():
        for doubt in (*exercise.parameters, *exercise.remarks):
            assert doubt.reason, doubt
            assert str(doubt.reason) in page
    for link in set(re.findall(r'href="(/tables/[^"]+)">Змінити', page)):
        assert instructor.get(link).status_code == 200, link


def test_a_parameter_can_be_changed_and_set_back(instructor):
    key, parameter = next((key, found) for key, found in all_parameters().items() if found.default == 28)
    for typed, value, edited in (("30", 30, True), ("28", 28, False)):
        page = instructor.post(f"/tables/parameters/{key}/", {key: typed}, follow=True).text
        assert (current_tables().parameter(parameter), "Змінено викладачем" in page) == (value, edited)


def test_an_error_names_the_label_and_not_the_columns_key(instructor):
    (error,) = instructor.post(VL60, PASSPORT | {"design_force_n": "багато"}).context["form"].errors["design_force_n"]
    assert error.startswith("Розрахункова сила тяги: ")


def test_only_its_owner_changes_an_uploaded_line(as_user):
    owner, table = make_instructor(), LINE.tables[0]
    guides = LINE.matching(table.shipped(), LINE.name_in(table.shipped()[0]))
    rows = [row | {table.key[0]: "Моя лінія"} for row in guides]
    save_upload(kind=LINE, name="Моя лінія", rows={table.name: rows}, by=owner)
    url, form = (
        row_url(table.name, table.key_of(rows[-1])),
        {key: str(v) for key, v in rows[-1].items() if v is not None},
    )
    assert "належить іншому викладачеві" in as_user(make_instructor()).post(url, form).text
    assert as_user(owner).post(url, form).status_code == 302
