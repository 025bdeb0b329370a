"""The documents that Typst lays out."""

from io import BytesIO

from django.utils.html import format_html
from django.utils.safestring import mark_safe
from pypdf import PdfReader

from calculations.notation.parsing import parse
from calculations.worksheets.explain import Maths
from grading.display.typesetting import typeset
from grading.rendering.pdf import Document, lay_out


def printed(body):
    page = format_html(
        '<html lang="uk"><head><title>Т</title></head><body><p class="running">Р</p>{}</body></html>', body
    )
    return PdfReader(BytesIO(lay_out(Document(page, ["handout.typ"]))))


def test_typsts_own_language_in_a_text_is_text():
    typed = '#read("note.typ") *a* $x$ <svg> @b \\ ]'
    assert typed in printed(format_html("<p>{}</p>", typed)).pages[0].extract_text()


def test_a_long_word_stays_on_the_page():
    lines = printed(format_html("<p>{}</p>", "ш" * 300)).pages[0].extract_text().splitlines()
    assert sum(line.count("ш") for line in lines) == 300
    assert max(line.count("ш") for line in lines) < 70


def test_a_formula_is_text_and_has_a_reading_for_a_screen_reader():
    maths = Maths(parse("if(a > 0; ⌊√(a + 700)/|b|⌋; (1/a)²) + cos(30°)·2^x").tree)
    pdf = printed(mark_safe(f"<p>{typeset(maths)}</p>"))
    assert "700" in pdf.pages[0].extract_text()
    objects = (pdf.get_object(number) for number in range(1, pdf.trailer["/Size"]))
    readings = [" ".join(found["/Alt"].split()) for found in objects if isinstance(found, dict) and "/Alt" in found]
    assert any("⌊(√(a + 700)) / (|b|)⌋, якщо a > 0" in reading for reading in readings), readings
