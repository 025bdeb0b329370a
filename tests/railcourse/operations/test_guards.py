import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client, RequestFactory
from django.urls import reverse

from railcourse.operations import guards
from tests.factories import make_user

pytestmark = pytest.mark.django_db


def upload(client, size):
    return client.post(reverse("language"), {"file": SimpleUploadedFile("list.csv", b"x" * size)})


def test_an_upload_of_5_mb_passes_and_a_larger_body_is_refused_before_any_query(client, django_assert_num_queries):
    assert upload(client, 5 * 2**20).status_code == 302
    with django_assert_num_queries(0):
        refused = upload(client, 6 * 2**20)
    assert refused.status_code == 413
    assert "5 МБ" in refused.text


def test_too_many_fields_are_refused_with_the_limit(client):
    def post(fields):
        return client.post(reverse("language"), "&".join(["a=1"] * fields), "application/x-www-form-urlencoded")

    assert post(10_000).status_code == 302
    assert post(10_001).status_code == 400
    assert "10000 полів" in post(10_001).text


def test_a_body_of_unstated_length_is_not_taken_for_an_empty_one(client):
    assert client.generic("POST", reverse("language"), headers={"Transfer-Encoding": "chunked"}).status_code == 411


def test_the_rate_is_limited_by_person_so_one_student_cannot_stop_a_class(settings, monkeypatch):
    settings.REQUESTS_PER_MINUTE, now = 3, [1000.0]
    monkeypatch.setattr(guards, "monotonic", lambda: now[0])
    client, hasty = Client(), make_user()

    def statuses(count, **extra):
        return [client.get(reverse("home"), **extra).status_code for _ in range(count)]

    assert statuses(31) == [302] * 30 + [429]
    assert statuses(1, REMOTE_ADDR="192.0.2.7") == [302]
    client.force_login(hasty)
    assert statuses(4) == [302, 302, 302, 429]
    now[0] += 45
    assert client.get(reverse("home"))["Retry-After"] == "15"
    client.force_login(make_user())
    assert statuses(1) == [302]
    client.force_login(hasty)
    now[0] += 15
    assert statuses(1) == [302]


@pytest.mark.parametrize(
    ("proxies", "header", "address"),
    [
        (1, "198.51.100.9, 192.0.2.7", "192.0.2.7"),
        (2, "198.51.100.9, 192.0.2.7, 203.0.113.1", "192.0.2.7"),
        (2, "192.0.2.7", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_the_address_that_our_own_proxy_saw_is_believed(settings, proxies, header, address):
    settings.TRUSTED_PROXIES = proxies
    request = RequestFactory().get("/", headers={"X-Forwarded-For": header})
    assert guards.client_address(lambda request: request.META["REMOTE_ADDR"])(request) == address


@pytest.mark.parametrize("path", ["/sign-in/", "/no-such-page/"])
def test_the_content_policy_allows_nothing_inline_and_no_other_host(client, path):
    policy = dict(rule.split(" ", 1) for rule in client.get(path)["Content-Security-Policy"].split("; "))
    assert policy.pop("img-src") == "'self' data:"
    assert set(policy.values()) == {"'none'", "'self'"}
    assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
    assert policy["form-action"] == "'self'"
