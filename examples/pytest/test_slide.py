"""Run with: python3 -m pytest examples/pytest"""

import pytest
from slide import Slide


def test_a_pressed_limit_switch_blocks_the_move_until_it_opens(twin):
    slide = Slide(twin.port)
    slide.move_to(128_000)
    twin.advance("1s")
    assert slide.state() == "moving"

    twin.set(rightSwitch=1)
    twin.advance("1s")
    assert slide.state() == "blocked"
    assert 0 < slide.position() < 128_000

    twin.set(rightSwitch="auto")
    twin.advance("10s")
    assert slide.state() == "arrived"
    assert twin.signals()["shaft"] == pytest.approx(3 + 10)  # it started at 3 turns, and 128,000 steps are 10


def test_a_corrupted_reply_is_not_taken_for_a_position(twin):
    slide = Slide(twin.port)
    twin.spoil_replies(corrupt={"next": 1})
    with pytest.raises(OSError, match="no valid reply"):
        slide.position()
    assert slide.position() == 0
