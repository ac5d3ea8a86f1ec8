"""The `epilib` command. Heavy imports wait until a command needs them, so that help is instant."""

import argparse
import atexit
import datetime
import gc
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NoReturn

import epilib
from epilib import run_state
from epilib.errors import EpilibError
from epilib.settings import ONE_BLAS_THREAD, lasting_imports


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # on Windows, a pipe's encoding has no β
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        options = _parser().parse_args(arguments)
        with run_state.new_run(_orders(options)):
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

    if options.list:
        for name, entry in select(options.only).items():
            print(f"{name:<29}{entry.about}")
        return
    from epilib.pipeline.template import started

    # The template loads its libraries while this process does. One notebook needs only some.
    with started() if len(select(options.only)) > 1 else nullcontext() as template:
        with lasting_imports():
            from epilib.pipeline.run import run

        run(options.only, _layers(options), options.out, template)


def _layers(options: argparse.Namespace) -> list[dict[str, Any]]:
    from epilib.params.files import parse_value, read_yaml

    layers = [read_yaml(file) for file in options.params]
    return layers + [{key: parse_value(value)} for key, value in options.parameter]


def _series(options: argparse.Namespace) -> None:
    from epilib.data.series import Caution, ReadOptions, load_series, to_csv
    from epilib.params.schema import validated

    reading = validated(ReadOptions.model_validate, _reading(options), "read")
    with warnings.catch_warnings(action="ignore", category=Caution):
        series = load_series(options.file, options.country, reading, options.population)
    if options.end:
        series = series.until(options.end)
    for note in series.notes:
        if not note.is_caution:
            print(f"Note: {note}", file=sys.stderr)
    try:
        print(to_csv(series), end="", flush=True)
    finally:  # last, so that the rows do not scroll them away
        for caution in series.cautions:
            print(f"CAUTION: {caution}", file=sys.stderr)


def _country(options: argparse.Namespace) -> None:
    os.environ.update(ONE_BLAS_THREAD)  # before NumPy loads, since the fits run in this process

    with lasting_imports():
        from epilib.pipeline.countries import example, run
    gc.set_threshold(20_000)  # later imports and the figures make many more objects that live on
    atexit.register(gc.freeze)  # and there is no need to search them before the process ends

    keys = ["data", "patients", "population", "start", "end", "disease_name"]
    keys += ["generation_days", "generation_spread", "delay_days"]
    given = {key: value for key in keys if (value := getattr(options, key)) is not None}
    given |= {f"read.{name}": value for name, value in _reading(options).items()}
    layers = [example()] if options.example else []
    layers += _layers(options)
    layers.append({f"new_country.{key}": value for key, value in given.items()})
    run(options.names, layers, options.out, options.scheduler)


def _init(options: argparse.Namespace) -> None:
    from epilib.pipeline.workspace import init

    init(options.folder)
    print(
        f"The notebooks and params are in {options.folder}. Go there and try `epilib run --list`."
    )


def _fetch(options: argparse.Namespace) -> None:
    from epilib.data.sources import fetch_all

    fetch_all(options.folder)
    print(f"Every input file is in {options.folder}. Name that folder with --data-dir.")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any) -> NoReturn:
        print(f"epilib {epilib.__version__}")
        parser.exit()


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See `{self.prog} --help`.\n")


_EXAMPLES = {
    "run": ["", "--only 06 -p country Peru", "--only 04 -p wave2.end 2020-12-15"],
    "country": [
        "--example",
        "Portugal --end 2020-10-24",
        "Springfield --data cases.xlsx --population 170000",
    ],
    "series": ["cases.csv", "us-states.csv --country Texas"],
    "init": ["my-study"],
    "fetch": ["class-data"],
}


def _with_examples(*lines: str) -> dict[str, Any]:
    """The arguments that end a parser's help with these commands."""
    listed = "".join(f"\n  epilib {line}".rstrip() for line in lines)
    return {"epilog": f"examples:{listed}", "formatter_class": argparse.RawDescriptionHelpFormatter}


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="epilib",
        description="COVID-19 models from five papers, for any country.",
        **_with_examples(*(f"{name} {examples[0]}" for name, examples in _EXAMPLES.items())),
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and stop")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Any, summary: str) -> argparse.ArgumentParser:
        name = function.__name__[1:]
        examples = _with_examples(*(f"{name} {example}" for example in _EXAMPLES[name]))
        added = commands.add_parser(name, help=summary, description=summary, **examples)
        added.set_defaults(command=function)
        return added

    run = command(_run, "Run the notebooks, and regenerate every figure and table.")
    run.add_argument(
        "--only",
        nargs="+",
        action="extend",
        default=[],
        metavar="NN",
        help="these notebooks, or a paper's: 04 05, or brazil",
    )
    _add_parameter_option(run, "germany.wave1.end 2020-06-01")
    run.add_argument(
        "--edited",
        action="store_true",
        help="you changed a notebook: save the run as your own, and check no claims",
    )
    run.add_argument(
        "--format",
        dest="figure_format",
        choices=["pdf", "svg"],
        help="save each figure in this format too, for a paper or a slide",
    )
    run.add_argument("--require-data", action="store_true", help="fail rather than use stand-ins")
    run.add_argument("--list", action="store_true", help="list the notebooks and stop")
    _add_run_options(run, "figures/ for a default run, else under results/")

    country = command(_country, "Fit, forecast and report on any country, or on your own data.")
    country.add_argument("names", nargs="*", metavar="NAME", help="names or ISO codes, or `all`")
    country.add_argument("--data", metavar="FILE", help="your own CSV, Excel or Parquet file")
    country.add_argument(
        "--patients", metavar="FILE", help="your counts by date, in columns `hospital` and `icu`"
    )
    country.add_argument("--population", type=_people, metavar="N", help="where none is known")
    country.add_argument("--start", type=_date, metavar="YYYY-MM-DD", help="the first day to use")
    country.add_argument("--end", type=_date, metavar="YYYY-MM-DD", help="the last day to use")
    country.add_argument(
        "--disease", dest="disease_name", metavar="NAME", help="what your file counts"
    )
    country.add_argument(
        "--generation-days", metavar="G", help="mean days from one infection to the next (4.8)"
    )
    country.add_argument(
        "--generation-spread", metavar="S", help="their standard deviation over their mean (0.48)"
    )
    country.add_argument(
        "--delay-days", metavar="D", help="mean days from infection to report (10)"
    )
    country.add_argument(
        "--example", action="store_true", help="report on a synthetic epidemic; needs no download"
    )
    _add_parameter_option(country, "icu_beds 2500")
    country.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    _add_run_options(country, "results/countries")
    _add_reading_options(country)

    series = command(_series, "Print a file as the fits will see it: date,cases,deaths.")
    series.add_argument("file", type=Path, metavar="FILE", help="a CSV, Excel or Parquet file")
    series.add_argument("--country", metavar="NAME", help="the place to pick from the file")
    series.add_argument("--population", type=_people, metavar="N", help="to scale rates to")
    series.add_argument("--end", type=_date, metavar="YYYY-MM-DD", help="the last day to use")
    _add_data_options(series)
    _add_reading_options(series)

    init = command(_init, "Copy the notebooks and params to a folder, ready to edit and run.")
    init.add_argument("folder", type=Path, metavar="DIR")

    fetch = command(_fetch, "Download every input file to a folder, to share or to work offline.")
    fetch.add_argument("folder", type=Path, metavar="DIR")
    _add_data_options(fetch)
    return parser


# The fields of params.reading.ReadOptions: a choice of words, or what to write after the flag.
_READING: dict[str, tuple[str | list[str], str]] = {
    "date_column": ("HEADING", "the column of dates"),
    "cases_column": ("HEADING", "the column of cases"),
    "deaths_column": ("HEADING", "the column of deaths"),
    "place_column": ("HEADING", "the column of countries or regions"),
    "date_order": (["dmy", "mdy", "ymd"], "how to read a date such as 01/02/21"),
    "counts": (
        ["cumulative", "daily", "rows"],
        "whether a row holds the total so far, holds what is new, or is one case",
    ),
    "decimal": (["point", "comma"], "the decimal mark; the other one separates thousands"),
    "encoding": ("NAME", "the text encoding, such as cp1251"),
    "sheet": ("NAME", "the sheet of a workbook"),
    "where": ("COLUMN=VALUE", "keep only the rows with this value; may be given several times"),
    "deaths_file": ("FILE", "a second file, which holds the deaths"),
    "weeks": (["iso", "cdc"], "whether numbered weeks begin on Monday (iso) or on Sunday (cdc)"),
    "dated_by": (["first", "last"], "which day of its week or month a date is"),
    "zeros": (["real", "missing"], "whether a run of zeros means no cases, or no reports"),
    "rate_per": ("N", "the numbers are rates per N people, such as 100000; needs a population"),
}


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where a file does not speak for itself")
    for name, (value, summary) in _READING.items():
        shown: Any = {"metavar": value} if isinstance(value, str) else {"choices": value}
        action = "append" if name == "where" else "store"
        group.add_argument(f"--{name.replace('_', '-')}", action=action, help=summary, **shown)


def _reading(options: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in _READING if (value := getattr(options, name))}


def _add_parameter_option(parser: argparse.ArgumentParser, example: str) -> None:
    parser.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("KEY", "VALUE"),
        help=f"change one value: -p {example}",
    )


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


def _orders(options: argparse.Namespace) -> run_state.Orders:
    """A command that a notebook starts keeps that run's switches, but makes its own outputs."""
    flags = "jobs", "offline", "require_data", "edited", "figure_format"
    given = {flag: getattr(options, flag, None) for flag in flags}
    if folder := getattr(options, "data_dir", None):
        given["data_folder"] = folder.resolve()
    switches = {key: value for key, value in given.items() if value}
    return run_state.current().orders.changed(out=None, record=None, series=None, **switches)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _people(text: str) -> int:
    """10300000, 10,300,000 or 1.03e7."""
    if re.fullmatch(r"[1-9]\d{0,2}([,._ ]\d{3})+", text):
        return int(re.sub(r"\D", "", text))
    if re.fullmatch(r"[1-9]\d*(\.0*|(\.\d+)?e\+?\d{1,2})?", text, re.IGNORECASE):
        return round(float(text))
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of people, such as 10300000")


def _date(text: str) -> str:
    try:
        return datetime.date.fromisoformat(text).isoformat()
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2020-12-31") from None
