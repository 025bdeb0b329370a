"""``{% kept KEY… %}…{% endkept %}``: a fragment that is rendered once in each process, for each language and keys.

The keys must be hashable, and must cover all that the fragment shows. Django's ``{% cache %}`` makes text of its keys
and hashes that, which costs more than a small fragment does.
"""

from django import template
from django.template.base import FilterExpression, Parser, Token
from django.utils.translation import get_language

register = template.Library()

_MOST_KEPT = 2048


class _Kept(template.Node):
    def __init__(self, nodelist: template.NodeList, keys: list[FilterExpression]) -> None:
        self.nodelist, self._keys = nodelist, keys
        self._texts: dict[tuple[object, ...], str] = {}

    def render(self, context: template.Context) -> str:
        key = (get_language(), *[key.resolve(context) for key in self._keys])
        if (text := self._texts.get(key)) is None:
            if len(self._texts) >= _MOST_KEPT:
                self._texts.clear()
            text = self._texts[key] = self.nodelist.render(context)
        return text


@register.tag
def kept(parser: Parser, token: Token) -> template.Node:
    nodelist = parser.parse(("endkept",))
    parser.delete_first_token()
    return _Kept(nodelist, [parser.compile_filter(key) for key in token.split_contents()[1:]])
