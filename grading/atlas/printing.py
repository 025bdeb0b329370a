"""The atlas as a PDF. Printing it takes seconds, so the file is kept in the data folder."""

import fcntl
import hashlib
import logging
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.translation import get_language

from calculations.charts.nomogram import Nomogram, track_name
from calculations.worksheets.brake_charts import charted_descents
from grading.rendering.pdf import render_pdf

logger = logging.getLogger(__name__)

_TEMPLATE, _STYLES = "atlas/print.html", "atlas.css"

Families = tuple[tuple[str, Nomogram], ...]


def atlas_pdf(charts: Mapping[str, Nomogram]) -> bytes:
    """Printed once for each language and set of charts, however many processes ask at once."""
    families, language = tuple(charts.items()), get_language()
    folder = settings.DATA_FOLDER / "cache"
    kept = folder / f"atlas-{language}-{_fingerprint(families, language)}.pdf"
    with suppress(OSError):
        return bytes(kept.read_bytes())
    printed = None
    try:
        folder.mkdir(exist_ok=True)
        with (folder / "atlas.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if kept.exists():
                return bytes(kept.read_bytes())
            printed = _print(families)
            for outdated in folder.glob(f"atlas-{language}-*"):
                outdated.unlink()
            unfinished = kept.with_suffix(".part")
            unfinished.write_bytes(printed)
            unfinished.replace(kept)
    except OSError:
        logger.exception("The printed atlas could not be kept")
    return printed or _print(families)


def _print(families: Families) -> bytes:
    return render_pdf(_TEMPLATE, _context(families), [_STYLES])


@lru_cache(maxsize=8)
def _fingerprint(families: Families, _language: str) -> str:
    """Of the document itself, so that an edited figure or a new release makes a new file."""
    styles = (settings.ASSETS / "static" / "print" / _STYLES).read_bytes()
    return hashlib.sha256(render_to_string(_TEMPLATE, _context(families)).encode() + styles).hexdigest()[:16]


def _context(families: Families) -> dict[str, Any]:
    return {
        "families": [
            {
                "key": family,
                "chart": chart,
                "pages": [(i, track_name(-i), chart.on(-i).draw()) for i in charted_descents(family)],
            }
            for family, chart in families
        ]
    }
