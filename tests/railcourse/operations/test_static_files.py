import re

import pytest
from django.templatetags.static import static

from railcourse.static_version import static_version


def test_a_page_names_its_styles_by_a_hash_under_which_they_are_kept_for_a_year(client, db):
    address = re.search(r'href="(/static/[0-9a-f]{12}/site.css)"', client.get("/guides/student/").text)[1]
    assert client.get(address)["Cache-Control"] == "max-age=31536000, public, immutable"


@pytest.mark.parametrize("address", ["/static/worksheet/form.js", "/static/0123456789ab/worksheet/form.js"])
def test_an_address_with_no_hash_or_an_old_one_answers_and_is_soon_checked_again(client, address):
    reply = client.get(address)
    assert reply["Cache-Control"] == "max-age=600, public"
    assert reply.getvalue() == client.get(static("worksheet/form.js")).getvalue()


def test_a_compressed_file_is_not_sent_twice(client):
    first = client.get("/static/site.css", headers={"Accept-Encoding": "gzip"})
    assert first["Content-Encoding"] == "gzip"
    assert client.get("/static/site.css", headers={"If-None-Match": first["ETag"]}).status_code == 304
    assert client.get("/static/site.css", headers={"If-None-Match": 'W/"other"'}).status_code == 200


def test_the_hash_changes_with_any_files_contents_or_name(tmp_path):
    (tmp_path / "deep").mkdir()
    file, versions = tmp_path / "deep" / "a.js", []
    for text in ("one", "two", "one"):
        file.write_text(text)
        versions.append(static_version(tmp_path))
    file.rename(file.with_name("b.js"))
    assert versions[0] == versions[2]
    assert len({*versions, static_version(tmp_path)}) == 3
