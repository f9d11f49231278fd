"""Uses of libraries that the other tests of `make test-lowest` do not reach."""

import pytest
import typer.main
from typer.testing import CliRunner

from analysis.commands.cli import app

COMMANDS = typer.main.get_command(app).commands


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(command):
    done = CliRunner().invoke(app, [command, "--help"], catch_exceptions=False)
    assert (done.exit_code, "Usage" in done.output) == (0, True)


def test_a_missing_argument_is_bad_input():
    done = CliRunner().invoke(app, ["standardise"], catch_exceptions=False)
    assert (done.exit_code, "Missing" in done.output) == (2, True)
