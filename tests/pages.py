"""Reading a page as a person or a browser would, without a browser."""

import re
from html import unescape
from html.parser import HTMLParser


def text_of(response):
    """The words of a page, with single spaces."""
    markup = re.sub(r"<svg.*?</svg>", " ", response.content.decode(), flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def form_of(response):
    """What the page's inputs would post."""
    values = {}

    class Inputs(HTMLParser):
        def handle_starttag(self, tag, attributes):
            found = dict(attributes)
            if tag == "input" and "name" in found:
                values[found["name"]] = found.get("value", "")

    Inputs().feed(response.content.decode())
    return values
