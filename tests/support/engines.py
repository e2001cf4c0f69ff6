"""Drive Firefox and WebKit, which have WebGL 2 only with a display. See `make test-browsers`."""

import contextlib
import itertools
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import websocket
from selenium import webdriver
from selenium.webdriver.remote.command import Command

# Nothing but this machine is reached: all else goes to a proxy that is not there.
FIREFOX_SETTINGS = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": 9,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": 9,
    "network.proxy.failover_direct": False,
    "network.proxy.allow_bypass": False,
    "network.manage-offline-status": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.update.enabled": False,
    "toolkit.telemetry.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "webgl.force-enabled": True,
}


def _mouse(start, stop):
    def move(point):
        return {"type": "pointerMove", "x": round(point[0]), "y": round(point[1]), "duration": 50}

    down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
    return [{"type": "pointer", "id": "mouse", "actions": [move(start), down, move(stop), up]}]


class Firefox:
    """Through WebDriver BiDi, because Debian has no geckodriver."""

    def __init__(self, address):
        self._socket = websocket.create_connection(address, timeout=60, suppress_origin=True)
        self._ids = itertools.count()
        self._ask("session.new", capabilities={})
        self._context = self._ask("browsingContext.getTree")["contexts"][0]["context"]

    def _ask(self, method, **params):
        number = next(self._ids)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (reply := json.loads(self._socket.recv())).get("id") != number:
            pass
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self._ask("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def value(self, expression):
        reply = self._ask(
            "script.evaluate",
            expression=f"(async () => JSON.stringify((await ({expression})) ?? null))()",
            target={"context": self._context},
            awaitPromise=True,
        )
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def drag(self, start, stop):
        self._ask("input.performActions", context=self._context, actions=_mouse(start, stop))

    def screenshot(self):
        return self._ask("browsingContext.captureScreenshot", context=self._context)["data"]


class WebKit:
    def __init__(self, driver):
        self._driver = driver
        self.open, self.screenshot = driver.get, driver.get_screenshot_as_base64

    def value(self, expression):
        return self._driver.execute_script(f"return ({expression})")

    def drag(self, start, stop):
        self._driver.execute(Command.W3C_ACTIONS, {"actions": _mouse(start, stop)})


@contextlib.contextmanager
def firefox(home):
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in FIREFOX_SETTINGS.items())
    (home / "user.js").write_text("\n".join(lines))
    program = shutil.which("firefox-esr") or "firefox"
    window = ["--width", "1440", "--height", "880"]
    flags = ["--no-remote", *window, "--remote-debugging-port", "0", "--profile"]
    with subprocess.Popen([program, *flags, home], stderr=subprocess.PIPE, text=True) as process:
        try:
            found = (re.search(r"ws://127\.0\.0\.1:\d+", line) for line in process.stderr)
            yield Firefox(f"{next(filter(None, found))[0]}/session")
        finally:
            process.terminate()


@contextlib.contextmanager
def webkit(home):
    os.environ.update(SE_OFFLINE="true", SE_AVOID_STATS="true")
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    service = webdriver.WebKitGTKService(
        shutil.which("WebKitWebDriver"), log_output=str(home / "log")
    )
    with webdriver.WebKitGTK(options=options, service=service) as driver:
        driver.set_window_size(1440, 880)
        yield WebKit(driver)
