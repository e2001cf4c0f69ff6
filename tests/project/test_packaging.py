import json
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_a_wheel_built_from_the_sdist_works_elsewhere_with_no_node(tmp_path):
    source, dist, site = tmp_path / "source", tmp_path / "dist", tmp_path / "site"
    shutil.copytree(
        ROOT,
        source,
        ignore=shutil.ignore_patterns(".venv*", ".git", "node_modules", "_static", "labextension"),
    )
    subprocess.run(
        [sys.executable, "-m", "build", "-o", dist, source], check=True, capture_output=True
    )
    with tarfile.open(next(dist.glob("*.tar.gz"))) as sdist:
        assert any(name.endswith("_static/viewer.txt") for name in sdist.getnames())
    with zipfile.ZipFile(next(dist.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert list(site.glob("*.data/data/share/jupyter/labextensions/dropswidget/static/remote*.js"))
    code = "import dropswidget as dw; print(dw.__file__, len(dw.DropsWidget('I1z').to_html()))"
    environment = os.environ | {"PYTHONPATH": str(site), "PATH": ""}
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=dist, env=environment, text=True
    )
    location, size = output.rsplit(maxsplit=1)
    assert Path(location).is_relative_to(site)
    assert int(size) > 150_000


def test_the_lock_file_names_no_registry():
    packages = json.loads((ROOT / "js" / "package-lock.json").read_text())["packages"]
    assert [name for name, entry in packages.items() if "resolved" in entry] == []
