"""Browsers and phones with no proxy in front."""

import contextlib
import json
import socket

import pytest

from tests.services import scenes
from tests.services.visitor import Learner, is_acknowledged

pytestmark = pytest.mark.services


def test_silent_and_stuck_connections_hold_nobody_up_and_half_a_form_is_never_taken(site):
    first, second = site.crowd.seats[:2]
    form = f"_key={second['key']}&_submit=&axle_load=20"
    head = f"POST {second['task_url']} HTTP/1.1\r\nHost: localhost\r\nCookie: sessionid={second['session']}\r\n"
    most = f"{head}Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {len(form) + 2}\r\n\r\n{form}"
    with site.web("--workers", 1) as web, contextlib.ExitStack() as stack:
        stuck = []
        for sent in [""] * 60 + [head] * 30 + [most] * 30:
            stuck.append(stack.enter_context(socket.create_connection(("127.0.0.1", web.port), timeout=60)))
            stuck[-1].sendall(sent.encode())

        learner = Learner(web.port, first)
        assert learner.get(first["task_url"]).status == 200
        reply = learner.submit()
        assert is_acknowledged(reply)
        assert learner.get(reply.location).status == 200
        learner.headers["If-None-Match"] = learner.get("/static/site.css").headers["ETag"]
        assert learner.get("/static/site.css").status == 304
        assert learner.post(first["task_url"], {"text": "a" * 7_000_000}).status == 413

        # None of them was dropped to make room: a phone that comes back is answered.
        for connection in stuck[90:-1]:
            connection.close()
        draft = f"SELECT draft FROM courses_task WHERE id = {second['task']}"
        assert site.query(draft) == [("{}",)]
        stuck[-1].sendall(b".5")
        assert stuck[-1].recv(12) == b"HTTP/1.1 302"
        assert json.loads(site.query(draft)[0][0])["axle_load"][:2] == ["20.5", 1]
        web.stop()
    assert (web.exit_code, "Traceback" in web.output) == (0, False)
    scenes.assert_each_is_stored_once(site, [(first["task"], learner.answers(0))])
