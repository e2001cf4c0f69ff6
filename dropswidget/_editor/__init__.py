"""Building a sequence in the widget: what is offered, what an edit does, and its text."""
