"""The illustrated guides of ``docs/guides``, served as pages."""

import re
from functools import cache
from pathlib import Path

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from markdown_it import MarkdownIt


@login_not_required
def guide(request: HttpRequest, name: str) -> HttpResponse:
    title, body = _rendered(_existing(f"{name}.md"))
    return render(request, "guide.html", {"title": title, "body": mark_safe(body)})


@login_not_required
def image(request: HttpRequest, name: str) -> FileResponse:
    return FileResponse(_existing(f"images/{name}.png").open("rb"), headers={"Cache-Control": "max-age=86400"})


def _existing(name: str) -> Path:
    if len(name) > 100 or not (file := Path(settings.GUIDES, name)).is_file():
        raise Http404
    return file


@cache
def _rendered(file: Path) -> tuple[str, str]:
    text = file.read_text(encoding="utf-8")
    html = MarkdownIt("commonmark", {"html": False}).enable("table").render(text)
    html = re.sub(r'href="(\w+)\.md"', r'href="../\1/"', html)
    return text.partition("\n")[0].lstrip("# "), html.replace('<img src="', '<img loading="lazy" src="../')
