"""Start notebook servers on this machine, with none of the user's own configuration."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

QUIET = {
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": False}
}


def isolated_environment(home):
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    folders += ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR", "XDG_CONFIG_HOME"]
    environment = os.environ | {name: str(home / f".{name.lower()}") for name in folders}
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    modules = [str(Path(__file__).with_name("absent")), *filter(None, [os.getenv("PYTHONPATH")])]
    environment["PYTHONPATH"] = os.pathsep.join(modules)
    return environment | {"PATH": path, "MARIMO_SKIP_UPDATE_CHECK": "1"}


def write_settings(home, settings):
    for plugin, values in settings.items():
        package, name = plugin.split(":")
        path = home / ".jupyterlab_settings_dir" / package / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))


@contextlib.contextmanager
def serve(home, *arguments):
    """Run `python -m ...` with "{port}" filled in, and yield its address once it answers."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    write_settings(home, QUIET)
    command = [sys.executable, "-m", *(word.format(port=port) for word in arguments)]
    log, address = home / f"server-{port}.log", f"http://127.0.0.1:{port}"
    with log.open("w") as output:
        server = subprocess.Popen(
            command, cwd=home, env=isolated_environment(home), stdout=output, stderr=output
        )
    try:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(300):
            try:
                direct.open(f"{address}/favicon.ico", timeout=5)
                break
            except urllib.error.HTTPError:
                break
            except OSError:
                assert server.poll() is None, log.read_text()
                time.sleep(0.2)
        yield address
    finally:
        server.terminate()
        try:
            server.wait(15)
        except subprocess.TimeoutExpired:
            server.kill()


def jupyter(home, application="jupyterlab"):
    """JupyterLab, or Notebook 7 for application="notebook"."""
    name = "LabApp" if application == "jupyterlab" else "JupyterNotebookApp"
    return serve(
        home,
        application,
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port={port}",
        "--IdentityProvider.token=test",
        f"--{name}.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    )
