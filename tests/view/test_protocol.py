from dropswidget._widget.protocol import Protocol


def receive(message, refused=(), protocol=None):
    protocol, applied = protocol or Protocol(["basis", "frame", "selected", "zoom"], ["_scene"]), {}

    def apply(changes):
        if changes.keys() & set(refused):
            return "no"
        applied.update(changes)
        protocol.note_clock_change()
        return ""

    return applied, *protocol.receive(message, apply)


def test_a_ticket_goes_back_with_the_outcome():
    message = {"basis": "a", "zoom": 2, "frame": 1, "_ticket": 7}
    assert receive(message) == (
        {"basis": "a", "zoom": 2, "frame": 1},
        set(),
        {"ticket": 7, "problem": ""},
    )
    assert receive(message, ["basis"]) == (
        {},
        {"basis", "zoom", "frame"},
        {"ticket": 7, "problem": "no"},
    )


def test_a_stale_pointer_is_dropped_alone_and_pythons_traits_are_put_right():
    message = {"zoom": 2, "selected": "9", "_scene": None, "unknown": 1}
    assert receive(message, ["selected"]) == ({"zoom": 2}, {"selected", "_scene"}, None)


def test_only_pythons_own_changes_outdate_frames():
    protocol = Protocol(["frame"], [])
    for frame in (1, 2):
        assert receive({"frame": frame, "_played": [0, frame]}, (), protocol)[0] == {"frame": frame}
    protocol.note_clock_change()
    assert receive({"frame": 3, "_played": [0, 3]}, (), protocol) == ({}, {"frame"}, None)
    assert receive({"frame": 3, "_played": [1, 3]}, (), protocol)[0] == {"frame": 3}
