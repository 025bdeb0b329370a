import re
from pathlib import Path
from urllib.parse import urljoin

import polib
import pytest
from django.conf import settings
from django.urls import reverse

from grading.marking.feedback import VERDICTS

pytestmark = pytest.mark.parametrize("name", ["student", "instructor", "author", "moodle"])
ROOT = Path(__file__).parents[2]


def test_anyone_sees_a_guides_pictures_each_with_its_description(client, db, name):
    url = reverse("guide", args=[name])
    pictures = re.findall(r'<img loading="lazy" src="(.*?)" alt="(.*?)"', client.get(url).text)
    assert pictures
    for source, description in pictures:
        assert description
        assert client.get(urljoin(url, source)).getvalue().startswith(b"\x89PNG"), source


def test_what_a_guide_sets_in_bold_is_a_name_on_the_pages(name):
    text = re.sub(r"(?m)^>.*", "", Path(settings.GUIDES, f"{name}.md").read_text(encoding="utf-8"))
    named = {part for bold in re.findall(r"\*\*(.+?)\*\*", " ".join(text.split())) for part in bold.split(" → ")}
    messages = {entry.msgid for entry in polib.pofile(ROOT / "railcourse/locale/en/LC_MESSAGES/django.po")}
    assert named
    assert named - messages - {verdict.uk for verdict in VERDICTS.values()} - {"CSV", "Excel (XLSX)"} == set()
