"""Series and runs, and what a spectrometer would record of them."""
