"""Reading a worksheet's form, which has up to hundreds of fields, several times as fast as Django."""

from urllib.parse import unquote

from django.conf import settings
from django.http import HttpRequest, QueryDict


def read_form(request: HttpRequest) -> None:
    """Fill ``request.POST`` as Django would. A body that is in any way unusual is left to Django."""
    is_form = request.method == "POST" and request.content_type == "application/x-www-form-urlencoded"
    if not is_form or (request.encoding or "utf-8").lower() != "utf-8" or not request.body.isascii():
        return
    # Most answers have nothing else escaped than their decimal comma.
    pairs = request.body.decode().replace("%2C", ",").replace("+", " ").split("&")
    if len(pairs) < settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:
        fields: dict[str, list[str]] = {}
        for name, _, text in [pair.partition("=") for pair in pairs if pair]:
            fields.setdefault(unquote(name), []).append(unquote(text))
        request.POST = QueryDict()
        dict.update(request.POST, fields)
