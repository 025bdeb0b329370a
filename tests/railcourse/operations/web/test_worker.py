"""Uvicorn as it is set up, on loopback, in front of an application that tells what it was given."""

import json
import socket
import threading

import pytest
from django.http import JsonResponse
from uvicorn import Server

from railcourse.operations.web import gateway, worker
from tests.services.processes import wait_for


@pytest.fixture(scope="module")
def address():
    def echo(environ, start_response):
        told = {key: value for key, value in environ.items() if isinstance(value, str)}
        response = JsonResponse(told | {"received": len(environ["wsgi.input"].read())})
        response.close = lambda: None
        start_response("200 OK", [("Set-Cookie", " a=1")])
        return response

    server = Server(worker.configure(echo))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        serving = threading.Thread(target=server.run, args=[[listener]])
        serving.start()
        wait_for(lambda: server.started, "uvicorn")
        yield listener.getsockname()
        server.should_exit = True
        serving.join()


def said(address, request):
    with socket.create_connection(address, timeout=30) as connection:
        connection.sendall(request)
        return connection.makefile("rb").read()


def given(address, head, body=b""):
    return json.loads(said(address, head + b"Connection: close\r\n\r\n" + body).partition(b"\r\n\r\n")[2])


def test_a_request_reaches_django_as_wsgi_has_it(address):
    head = (
        b"POST /%D1%97%FF?a=%20 HTTP/1.1\r\nHost: x\r\nCookie: a=1\r\nCookie: b=2\r\nContent-Length: 1000000\r\n"
        b"X-Forwarded-For: 192.0.2.1\r\nX_Forwarded_For: 192.0.2.2\r\nX-Forwarded-Proto: https\r\n"
    )
    assert (
        given(address, head, bytes(1_000_000)).items()
        >= {
            "PATH_INFO": "/\xd1\x97\xff",
            "QUERY_STRING": "a=%20",
            "HTTP_COOKIE": "a=1; b=2",
            "HTTP_X_FORWARDED_FOR": "192.0.2.1",
            "REMOTE_ADDR": "127.0.0.1",
            "wsgi.url_scheme": "http",
            "received": 1_000_000,
        }.items()
    )


@pytest.mark.parametrize("length", [b"Content-Length: 7000000", b"Transfer-Encoding: chunked"])
def test_a_body_that_django_will_refuse_is_not_waited_for(address, length):
    assert given(address, b"POST / HTTP/1.1\r\nHost: x\r\n" + length + b"\r\n")["received"] == 0


@pytest.mark.parametrize(
    ("sent", "reply"),
    [
        (b"", b""),
        (b"GET / HTTP/1.1\r\nHos", b""),
        (b"POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nhalf", b"HTTP/1.1 408"),
    ],
)
def test_a_connection_that_has_gone_silent_is_closed_in_the_end(address, monkeypatch, sent, reply):
    monkeypatch.setattr(gateway, "SILENCE_S", 0.3)
    assert said(address, sent)[:12] == reply


def test_endless_headers_are_refused(address, monkeypatch):
    monkeypatch.setattr(worker, "LONGEST_HEAD_BYTES", 1000)
    assert said(address, b"GET / HTTP/1.1\r\nCookie: " + b"a" * 1000).startswith(b"HTTP/1.1 400")
