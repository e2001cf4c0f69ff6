"""A scene, a chart, a diagram and a formula, drawn with any pen."""
