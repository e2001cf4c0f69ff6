"""jsonschema does without this package, whose import costs each Jupyter program 2 to 7 s."""

raise ImportError(__name__)
