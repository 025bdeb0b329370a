"""The site's address as it is given to other people."""

import ipaddress
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest


def shared_address(request: HttpRequest, path: str = "/") -> str:
    """The address in the visitor's browser, unless only this computer can open it and the site has a better one."""
    address = request.build_absolute_uri(path)
    return f"{settings.SHARED_ADDRESS}{path}" if settings.SHARED_ADDRESS and is_loopback(address) else address


def is_loopback(address: str) -> bool:
    host = (urlsplit(address).hostname or "").rstrip(".")
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return number.is_loopback or number.is_unspecified
