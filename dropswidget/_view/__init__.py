"""The state of a view: its settings, what it holds, and how both go to the browser."""
