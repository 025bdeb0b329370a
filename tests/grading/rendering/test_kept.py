from django.template import Context, Template
from django.utils import translation

from grading.rendering import kept


def renderer(source):
    template = Template(source)
    return lambda **values: template.render(Context(values))


def test_a_fragment_is_rendered_once_for_each_key_and_stays_escaped():
    render = renderer("{% kept key %}{{ text }}{% endkept %}")
    said = [render(key=key, text=text) for key, text in ((1, "<a>"), (1, "b"), (2, "c"))]
    assert said == ["&lt;a&gt;", "&lt;a&gt;", "c"]


def test_each_language_has_its_own():
    render = renderer('{% kept %}{% translate "Вийти" %}{% endkept %}')
    with translation.override("en"):
        english = render()
    assert (english, render()) == ("Sign out", "Вийти")


def test_only_so_many_are_kept(monkeypatch):
    monkeypatch.setattr(kept, "_MOST_KEPT", 2)
    render = renderer("{% kept key %}{{ text }}{% endkept %}")
    assert [render(key=key, text=text) for key, text in zip("abca", "1234", strict=True)] == list("1234")
