"""Drive a notebook in a real JupyterLab or Notebook 7."""

import ast
import time
import uuid

import nbformat

from .views import View

PANEL = "window.jupyterapp.shell.currentWidget"
SETUP = "import numpy as np\nimport dropswidget as dw"


def write_notebook(path, *cells):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    cells = [nbformat.v4.new_code_cell(cell) for cell in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)


def eventually(read, expected, seconds=20):
    """Wait for a value that travels between the browser and the kernel."""
    deadline = time.monotonic() + seconds
    while (value := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.05)
    assert value == expected


class Notebook:
    def __init__(self, page, address, name, route="lab/workspaces/{workspace}/tree"):
        self.page = page
        page.goto(f"{address}/{route.format(workspace=uuid.uuid4().hex)}/{name}?token=test")
        self.wait_for_kernel()
        page.evaluate("window.jupyterapp.shell.collapseLeft()")

    def open(self, name):
        """Go on with another notebook, in a tab of the same page."""
        self.command("docmanager:open", path=name)
        self.page.wait_for_function(f"name => {PANEL}.context?.path === name", arg=name)
        self.wait_for_kernel()

    def discard(self):
        """Stop the kernel, and close the tab without saving."""
        self.page.evaluate(
            f"async () => {{ const tab = {PANEL}; await tab.sessionContext.shutdown(); "
            "tab.dispose(); }"
        )

    def wait_for_kernel(self):
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.connectionStatus === 'connected'", timeout=90_000)
        self.page.evaluate(f"async () => {{ await {kernel}.info; }}")

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args); }"
        self.page.evaluate(script, [name, arguments])

    def execute(self, code, expression="None"):
        """Run code in the notebook's kernel, outside any cell; give the expression's value."""
        reply = self.page.evaluate(
            f"""async ([code, value]) => (await {PANEL}.sessionContext.session.kernel
                .requestExecute({{code, user_expressions: {{value}}}}).done).content""",
            [code, f"repr({expression})"],
        )
        result = reply if reply["status"] != "ok" else reply["user_expressions"]["value"]
        assert result["status"] == "ok", "\n".join(result["traceback"])
        return ast.literal_eval(ast.literal_eval(result["data"]["text/plain"]))

    def value(self, expression):
        return self.execute("", expression)

    def run(self, code, cell=0):
        """Put code into a cell, and run it."""
        self.page.evaluate(
            f"""([code, cell]) => {{ const book = {PANEL}.content; book.activeCellIndex = cell;
                book.activeCell.model.sharedModel.setSource(code); }}""",
            [code, cell],
        )
        self.command("notebook:run-cell")
        errors = self.page.locator(
            "[data-mime-type='application/vnd.jupyter.error'], .jp-mod-error"
        )
        assert errors.count() == 0, errors.all_inner_texts()

    def replace_cells(self, *sources):
        self.page.evaluate(
            f"""sources => {{ const shared = {PANEL}.model.sharedModel, count = shared.cells.length;
                const metadata = {{trusted: true}};
                const cells = sources.map(source => ({{cell_type: "code", source, metadata}}));
                shared.insertCells(count, cells);
                shared.deleteCellRange(0, count); }}""",
            list(sources),
        )

    def show(self, expression):
        """Display an expression, which becomes `w`."""
        self.run(f"{SETUP}\nw = {expression}\nw")
        return View(self.page)
