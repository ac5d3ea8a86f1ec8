"""The `epilib` command. Heavy imports wait until a command needs them, so that help is instant."""

import argparse
import datetime
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from epilib.errors import EpilibError, unknown


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        options = _parser().parse_args(arguments)
        _export_switches(options)
        options.command(options)
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (EpilibError, OSError) as error:
        print(f"epilib: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("epilib: Interrupted. Earlier outputs are untouched.", file=sys.stderr)
        return 130
    return 0


def _run(options: argparse.Namespace) -> None:
    from epilib.params.catalogue import select
    from epilib.params.files import parse_value, read_yaml

    if options.list:
        for name, entry in select(options.only).items():
            print(f"{name:<29}{entry.about}")
        return
    from epilib.pipeline.run import run

    layers = [read_yaml(file) for file in options.params]
    layers += [{key: parse_value(value)} for key, value in options.parameter]
    run(options.only, layers, options.out)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See `{self.prog} --help`.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="epilib", description="COVID-19 models from five papers, for any country."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Any, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(function.__name__[1:], help=summary, description=summary)
        added.set_defaults(command=function)
        return added

    run = command(_run, "Run the notebooks, and regenerate every figure and table.")
    run.add_argument(
        "--only",
        nargs="+",
        action="extend",
        default=[],
        metavar="NN",
        help="these notebooks: 04 05",
    )
    run.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("KEY", "VALUE"),
        help="change one value: -p germany.wave1.end 2020-06-01",
    )
    run.add_argument("--require-data", action="store_true", help="fail rather than use stand-ins")
    run.add_argument("--list", action="store_true", help="list the notebooks and stop")
    _add_run_options(run, "figures/ for a default run, else under results/")
    return parser


def _add_run_options(parser: argparse.ArgumentParser, default_out: str) -> None:
    parser.add_argument(
        "--params",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="YAML that overrides what it names",
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help=f"where to write ({default_out})")
    parser.add_argument("--jobs", type=_positive, metavar="N", help="cores to use (all)")
    _add_data_options(parser)


def _add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help="a folder of the input files")
    parser.add_argument("--offline", action="store_true", help="never try a download")


def _export_switches(options: argparse.Namespace) -> None:
    """Through the environment, these reach every kernel and worker."""
    switches = {
        "data_dir": "DATA",
        "jobs": "JOBS",
        "offline": "OFFLINE",
        "require_data": "REQUIRE_DATA",
    }
    for option, variable in switches.items():
        if value := getattr(options, option, None):
            os.environ[f"EPILIB_{variable}"] = str(
                value.resolve() if option == "data_dir" else value
            )


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)
