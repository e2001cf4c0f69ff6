"""Find Chromium. Run as a script, install it where that is possible."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

SETTING = "DROPSWIDGET_CHROMIUM"
NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
FLAGS = [
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    # Otherwise each new window spends a second on an address bar that nobody sees.
    "--disable-features=InitialWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,PaintHolding",
    # Whatever a page asks of the network, only this machine answers.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find(playwright):
    own = playwright.chromium.executable_path
    on_path = next(filter(None, map(shutil.which, NAMES)), None)
    return os.environ.get(SETTING) or on_path or (own if Path(own).exists() else None)


def launch(playwright, *flags):
    path = find(playwright)
    if path is None:
        raise RuntimeError(f"No Chromium: run `make test`, put it on PATH, or set {SETTING}.")
    return playwright.chromium.launch(executable_path=path, args=[*FLAGS, *flags])


def install():
    with sync_playwright() as playwright:
        if find(playwright):
            return
    if shutil.which("apt-get") and os.geteuid() == 0:
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        command = ["apt-get", "install", "-qq", "-y", "--no-install-recommends"]
        if subprocess.run([*command, "chromium", "fonts-dejavu-core"], check=False).returncode == 0:
            return
    subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    install()
