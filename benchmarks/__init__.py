"""Speed and size, each as a ratio against a peer in the same run. Run with `make bench`."""
