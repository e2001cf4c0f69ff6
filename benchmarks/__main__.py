"""Print the figures of docs/performance.md. Arguments pick some by name."""

import sys

from . import browser, dynamics, exports, maths, parameters

BENCHMARKS = [
    maths.series,
    maths.first_call,
    maths.pairs,
    maths.reductions,
    maths.growth,
    maths.sliders,
    parameters.parameters,
    dynamics.relaxation,
    dynamics.echoes,
    dynamics.edits,
    dynamics.grape,
    exports.page,
    exports.oscillator,
    exports.preview,
    exports.display,
    exports.curves,
    exports.viewer,
    browser.frames,
    browser.subsystems,
    browser.latency,
    browser.reruns,
]

for benchmark in BENCHMARKS:
    if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
        benchmark()
