"""The system's Firefox, driven by its own Marionette protocol: Playwright drives only a build of its own."""

import json
import socket
import subprocess
import time
from contextlib import contextmanager

_PATIENCE_S = 40
_PREFERENCES = {
    "marionette.port": 0,
    # The site is reached by its address, and nothing else is to be reached at all.
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "dom.ipc.processPrelaunch.enabled": False,
    "fission.autostart": False,
    # One coarse pointer that cannot hover: a touch screen.
    "ui.primaryPointerCapabilities": 1,
    "ui.allPointerCapabilities": 1,
}


def wait_for(condition, what):
    ends = time.monotonic() + _PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < ends, f"The browser never had: {what}"
        time.sleep(0.05)
    return found


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self.send("WebDriver:NewSession")

    def _receive(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def send(self, command, **arguments):
        message = json.dumps([0, 1, command, arguments]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        _kind, _number, error, result = self._receive()
        assert not error, (command, arguments, error["message"])
        return result.get("value") if isinstance(result, dict) else result

    def go(self, url):
        self.send("WebDriver:Navigate", url=url)

    def value(self, expression):
        script = f"const $ = (s) => document.querySelector(s); return (async () => ({expression}))()"
        return self.send("WebDriver:ExecuteScript", script=script, args=[], sandbox=None)

    def until(self, expression):
        return wait_for(lambda: self.value(expression), expression)

    def _element(self, selector):
        (name,) = self.send("WebDriver:FindElement", using="css selector", value=selector).values()
        return name

    def click(self, selector):
        self.value(f"$({json.dumps(selector)}).scrollIntoView({{block: 'center'}})")
        self.send("WebDriver:ElementClick", id=self._element(selector))

    def type(self, selector, text):
        self.send("WebDriver:ElementSendKeys", id=self._element(selector), text=text)


@contextmanager
def firefox(program, profile):
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in _PREFERENCES.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            file = profile / "MarionetteActivePort"
            port = wait_for(lambda: file.exists() and file.read_text().strip(), "a port")
            with (
                socket.create_connection(("127.0.0.1", int(port)), _PATIENCE_S) as line,
                line.makefile("rwb") as stream,
            ):
                yield Firefox(stream)
        finally:
            process.terminate()
