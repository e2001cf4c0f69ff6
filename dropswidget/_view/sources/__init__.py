"""The kinds of `ViewSource`, and the way from what a user passes to one of them."""
