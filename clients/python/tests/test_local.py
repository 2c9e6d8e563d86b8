import sys

import pytest

import sinew


def test_a_missing_command_is_named():
    with pytest.raises(sinew.SinewError, match="no-such-sinew"), sinew.local(command=["no-such-sinew"]):
        pass


def test_a_failed_start_shows_what_the_command_said():
    command = [sys.executable, "-c", "raise SystemExit('The disk is full.')"]
    with pytest.raises(sinew.SinewError, match="did not start. The disk is full."), sinew.local(command=command):
        pass
