# Every target sets up what it needs, in .venv. They need Python 3.11 or later, and no Node.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
# The tests start many processes, and each would compile its libraries anew.
unexport PYTHONDONTWRITEBYTECODE
VIEWER_SOURCES := $(shell find js/src -type f) js/build.mjs js/package-lock.json
SHARED := .venv/share/jupyter
LAB_SETTINGS := $(SHARED)/lab/settings
VSCODE := js/node_modules/.vscode/package
# Two workers with one thread each: more threads only fight over the cores. In the order of the
# files, the browser tests stay together and share their server.
PYTEST := OPENBLAS_NUM_THREADS=1 "$(BIN)/python" -m pytest -n 2 --dist loadfile --no-loadscope-reorder

.PHONY: demo test test-js lint lint-python lint-js build types browser bench gallery mutations test-oldest test-heavy test-browsers

# JupyterLab saves outputs as you go, so the demo works on a copy.
demo: .venv/.demo
	test -d my-notebooks || cp -R notebooks my-notebooks
	"$(BIN)/jupyter" lab my-notebooks/1-tour.ipynb $(if $(filter 0,$(shell id -u)),--allow-root) $(LAB_FLAGS)

test: build
	$(MAKE) -j2 -o build lint-python lint-js test-js browser
	$(PYTEST)

test-js: js/node_modules/.installed
	cd js && "$(BIN)/npm" test

lint: lint-python lint-js

lint-python: .venv/.dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-cache

lint-js: js/node_modules/.installed
	cd js && "$(BIN)/npm" run check

build: js/node_modules/.installed
	"$(BIN)/node" js/build.mjs
	rm -rf $(SHARED)/labextensions/dropswidget $(SHARED)/nbconvert/templates/dropswidget
	cp -R share/labextension $(SHARED)/labextensions/dropswidget
	cp -R share/nbconvert $(SHARED)/nbconvert/templates/dropswidget

types: .venv/.dev
	"$(BIN)/python" js/write_types.py
	"$(BIN)/python" write_keywords.py

browser: build $(VSCODE)
	"$(BIN)/python" tests/support/chromium.py

bench: browser
	PYTHONPATH=tests "$(BIN)/python" -m benchmarks $(ONLY)

gallery: browser
	PYTHONPATH=tests "$(BIN)/python" docs/make_gallery.py

mutations: browser
	"$(BIN)/python" tests/mutations.py

# The lowest declared versions: first without the extras, then with them and in a browser.
# JupyterLab 4 cannot show the boxes and sliders of ipywidgets 7, so tests with those are left out.
test-oldest: browser
	$(PYTHON) -m venv --clear .venv-oldest
	.venv-oldest/bin/pip install -q -c tests/oldest.txt -e . pytest hypothesis
	.venv-oldest/bin/pytest -q tests/maths tests/inputs tests/dynamics tests/view tests/teaching/test_exercise.py
	.venv-oldest/bin/pip install -q -c tests/oldest.txt -e ".[qutip,pythreejs]" jupyterlab playwright
	.venv-oldest/bin/pytest -q tests/maths tests/inputs tests/dynamics tests/view tests/browser/test_lab.py \
		tests/browser/test_lifetime.py -k "not a_box and not linked_slider"

# Libraries that are too large for every run, in an environment of their own. Each gets its own
# process: with all of them imported, dynamiqs fails inside JAX.
test-heavy:
	$(PYTHON) -m venv .venv-heavy
	.venv-heavy/bin/python -m pip install -q "pip>=25.1"
	.venv-heavy/bin/python -m pip install -q -e . --group heavy
	for file in tests/heavy/test_*.py; do .venv-heavy/bin/python -m pytest -q $$file || exit 1; done

# Firefox and WebKit, on Debian or Ubuntu. They have WebGL 2 only with a display, and they get a
# network of their own that leads nowhere.
ENGINES := firefox-esr webkit2gtk-driver xvfb xauth libgl1-mesa-dri libegl1 libgles2 libgl1 libpci3 dbus-x11 iproute2
test-browsers: build
	dpkg -s $(ENGINES) >/dev/null || (apt-get update -qq && apt-get install -qq -y --no-install-recommends $(ENGINES))
	"$(BIN)/python" -m pip install -q --group engines
	unshare -rn sh -c 'ip link set lo up && xvfb-run -a -s "-screen 0 1440x900x24" python -m pytest tests/engines/test_engines.py'

.venv/.created:
	$(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install -q "pip>=25.1"
	touch $@

.venv/.demo: .venv/.created pyproject.toml $(VIEWER_SOURCES)
	"$(BIN)/python" -m pip install -q -e . --group demo
	mkdir -p $(LAB_SETTINGS)
	echo '{"@jupyter-widgets/jupyterlab-manager:plugin": {"saveState": true}}' > $(LAB_SETTINGS)/overrides.json
	touch $@

# uv takes a third of pip's time, but knows nothing of a mirror that pip is set up for.
.venv/.dev: .venv/.created pyproject.toml
	"$(BIN)/python" -m pip install -q uv
	"$(BIN)/uv" pip install -q -p "$(BIN)/python" -e . --group dev || "$(BIN)/python" -m pip install -q -e . --group dev
	touch $@

js/node_modules/.installed: .venv/.dev js/package-lock.json
	cd js && "$(BIN)/npm" ci --ignore-scripts --no-audit --no-fund
	touch $@

# VS Code's widget manager is one built file, so it is fetched without its many dependencies.
$(VSCODE): js/node_modules/.installed
	rm -rf $(@D) && mkdir $(@D)
	cd $(@D) && tar xzmf "$$("$(BIN)/npm" pack --silent @vscode/jupyter-ipywidgets8@1.0.9)"
