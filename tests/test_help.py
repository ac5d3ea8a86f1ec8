import os
import re
import shlex
import subprocess
import sys
import tomllib

import pytest
from conftest import ROOT

import epilib
from epilib import cli


def printed(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        cli.main(arguments)
    assert stop.value.code == 0
    return capsys.readouterr().out


def test_one_version_is_stated_everywhere(capsys):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert printed(capsys, "--version") == f"epilib {version}\n"
    assert epilib.__version__ == version
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


@pytest.mark.parametrize("command", ["", "run", "country", "series", "init", "fetch"])
def test_help_ends_with_examples_that_parse(capsys, command):
    examples = re.findall(r"(?m)^  epilib (.*)", printed(capsys, *command.split(), "--help"))
    assert examples
    for example in examples:
        assert example.startswith(command)
        cli._parser().parse_args(shlex.split(example))


def test_a_letter_that_the_output_cannot_encode_does_not_stop_a_command(tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-X", "utf8", "-m", "epilib", "init", "study β".encode()]
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert result.returncode == 0, result.stderr
    assert rb"study \u03b2" in result.stdout
