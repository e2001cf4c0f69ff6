"""Edit a widget as the browser does."""

import uuid


def message(action, value="", name="", gesture=""):
    fields = {"action": action, "value": str(value), "name": str(name), "gesture": gesture}
    return {"id": uuid.uuid4().hex, **fields}


def edit(widget, *arguments, **more):
    """Gives the reason if it is refused."""
    widget.set_state({"_edits": [message(*arguments, **more)]})
    return (widget._editor["refusal"] or {"words": ""})["words"]
