"""The quick reading of a form must give what Django's gives."""

import pytest
from django.core.exceptions import BadRequest, TooManyFieldsSent
from django.http import QueryDict
from django.test import RequestFactory
from hypothesis import given
from hypothesis import strategies as st

from grading.submissions.views.form_body import read_form

FORM = "application/x-www-form-urlencoded"
PIECES = [
    "a",
    "b.1.c",
    "=",
    "&",
    "+",
    "%",
    "%2C",
    "%2c",
    "%252C",
    "%2B",
    "%26",
    "%3D",
    "%D1",
    "%97",
    "2C",
    ";",
    "ї",
    "%00",
]


def posted(body, content_type=FORM):
    request = RequestFactory().generic("POST", "/", body.encode(), content_type)
    read_form(request)
    return request.POST


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_body_is_read_as_django_reads_it(body):
    assert list(posted(body).lists()) == list(QueryDict(body).lists())


def test_a_typed_answer_comes_through_and_cannot_be_changed():
    form = posted("mass=4+350%2C5+%D1%82&blank=&sum=1%2B2%252C")
    assert form.dict() == {"mass": "4 350,5 т", "blank": "", "sum": "1+2%2C"}
    with pytest.raises(AttributeError):
        form["mass"] = "0"


def test_what_django_refuses_is_still_refused(settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 3
    with pytest.raises(TooManyFieldsSent):
        posted("a=1&b=2&c=3&d=4")
    with pytest.raises(BadRequest):
        posted("a=%F2", f"{FORM}; charset=windows-1251")
