import importlib
import json
import os
import re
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


def test_what_the_benchmarks_import_exists():
    """CI does not run them, and some of their code stands in strings."""
    text = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("benchmarks/*.py"))
    found = re.findall(r"^from (dropswidget\S+) import (.+)", text, re.MULTILINE)
    assert found
    for module, names in found:
        assert set(names.split(", ")) <= set(dir(importlib.import_module(module)))
