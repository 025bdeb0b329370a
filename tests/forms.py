"""Sending a page's form as a browser would: every control with the value that it shows."""

from html.parser import HTMLParser
from urllib.parse import urljoin


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms, self._select, self._textarea = [], None, None

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "form":
            self.forms.append((found.get("action") or "", {}))
        elif tag in ("input", "select", "textarea", "button") and found.get("name") and "disabled" not in found:
            values = self.forms[-1][1].setdefault(found["name"], [])
            if tag == "select":
                self._select = values
            elif tag == "textarea":
                self._textarea = values
                values.append("")
            elif found.get("type") in ("checkbox", "radio"):
                values += [found.get("value", "on")] * ("checked" in found)
            elif tag == "input" and found.get("type") != "file":
                values.append(found.get("value") or "")
        elif tag == "option" and self._select is not None and (not self._select or "selected" in found):
            self._select[:] = [found["value"]]

    def handle_endtag(self, tag):
        self._select, self._textarea = None if tag == "select" else self._select, None

    def handle_data(self, data):
        if self._textarea:
            self._textarea[-1] += data.removeprefix("\n").replace("\n", "\r\n")


def send(page, having, changes=None, follow=True):
    """Post the page's form that has a control named ``having``. In ``changes``, ``[]`` unticks a box."""
    parser = _Forms()
    parser.feed(page.content.decode())
    action, values = next(form for form in parser.forms if having in form[1])
    url = urljoin(page.wsgi_request.get_full_path(), action)
    return page.client.post(url, values | (changes or {}), follow=follow, headers={"Origin": "http://testserver"})
