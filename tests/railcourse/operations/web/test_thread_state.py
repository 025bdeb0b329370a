from concurrent.futures import ThreadPoolExecutor

from asgiref.local import Local
from django.utils import translation

from railcourse.operations.web import thread_state


def test_django_still_keeps_these_where_the_server_expects():
    assert [name for owner, name in thread_state.PLACES if not isinstance(getattr(owner, name), Local)] == []


def test_one_threads_language_is_not_anothers(monkeypatch):
    for owner, name in thread_state.PLACES:
        monkeypatch.setattr(owner, name, getattr(owner, name))
    thread_state.keep_by_thread()
    with translation.override("en"), ThreadPoolExecutor(1) as other:
        words = translation.gettext("Вийти"), other.submit(translation.gettext, "Вийти").result()
    monkeypatch.undo()
    assert words == ("Sign out", "Вийти")
