"""Views that leave the notebook: HTML, pictures, films and pythreejs objects."""
