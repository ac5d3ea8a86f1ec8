"""R0 and Rt, as the spectral radius of the next-generation matrix F V⁻¹."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
import sympy
from numpy.typing import ArrayLike
from sympy.matrices.exceptions import NonInvertibleMatrixError

from epilib.engine.conversion import as_days, as_numbers
from epilib.engine.expressions import as_function, factored, names_in, parse, substitute
from epilib.engine.functions import AcrossBands, Mixed
from epilib.engine.infection import TRACE, infection
from epilib.engine.infection_free import State, check_lasts, default_group, needs, state_given
from epilib.engine.inputs import by_name, check_mixing, check_names
from epilib.engine.model import Model, kept_with_model
from epilib.engine.schedules import Values, as_schedule
from epilib.engine.strata import Strata
from epilib.errors import EpilibError

N = sympy.Symbol("N")
Evaluate = Callable[..., np.ndarray]


def next_generation(model: Model) -> tuple[sympy.Matrix, sympy.Matrix]:
    """F (new infections) and V (all other movement), linearised at no infection.

    Their rows are those of `infected`, then any other state by which infection comes back.
    """
    return infection(model).matrices


@kept_with_model
def effective_reproduction_number(model: Model) -> sympy.Expr:
    """Rt as a formula, with the susceptibles as they stand."""
    F, V = next_generation(model)
    # Dead ends, such as the dead, may have no exit and so no finite stay.
    live = {k for k in range(F.cols) if any(F.col(k))}
    for _ in range(V.rows):
        live |= {k for row in live for k in range(V.cols) if V[row, k] != 0}
    F, V = (matrix.extract(sorted(live), sorted(live)) for matrix in (F, V))
    entries = [row for row in range(F.rows) if any(F.row(row))]
    try:
        matrix = (F * V.LUsolve(sympy.eye(V.rows))).extract(entries, entries)
    except NonInvertibleMatrixError:  # some stay infected for ever
        return sympy.oo
    # Strains, or groups that do not infect one another, each have a number of their own.
    blocks = [matrix.extract(rows, rows) for rows in matrix.strongly_connected_components()]
    return sympy.Max(*(_largest_eigenvalue(model, block) for block in blocks))


def _largest_eigenvalue(model: Model, matrix: sympy.Matrix) -> sympy.Expr:
    m = matrix.applyfunc(factored) if matrix.rows > 1 else matrix
    rows = range(1, matrix.rows)
    if all(m[0, 0] * m[i, j] == m[i, 0] * m[0, j] != 0 for i in rows for j in rows):  # rank one
        return sympy.Add(*map(factored, sympy.Add.make_args(matrix.trace())))
    if matrix.rows > 2:
        raise EpilibError(
            f"R0 of {model.name} has no short formula, since {matrix.rows} groups infect one "
            'another. reproduction_number() and the output "Rt" give it in numbers.'
        )
    a, b, c, d = m
    return (a + d) / 2 + sympy.sqrt((a - d) ** 2 / 4 + b * c)


def basic_reproduction_number(
    model: Model, at: Mapping[str, float | str] | None = None
) -> sympy.Expr:
    """R0 as a formula: with all N people susceptible, or `at` a state of numbers or formulas."""
    if at is None:
        given = dict.fromkeys(default_group(model), N)
    else:
        given = {k: parse(str(v), [*model.parameters, "N"], f"at[{k!r}]") for k, v in at.items()}
        _check_uninfected(model, [name for name, value in given.items() if value != 0])
    formula = effective_reproduction_number(model)
    return substitute(infection(model).without(formula, state_given(model, tuple(given))), given)


def reproduction_number(
    model: Model,
    values: Values,
    strata: Strata | None = None,
    day: float = 0,
    at: Mapping[str, ArrayLike] | None = None,
) -> np.ndarray:
    """R0 in numbers, under the parameters and contacts of one day.

    `at` is the state without infection, where the model does not fix it. Regions each get their
    own number, as if nobody travelled.
    """
    values = by_name("values", values, "{'N': 1000, 'g': 0.2}")
    at = None if at is None else by_name("at", at, "{'S': 1000}")
    if strata and "N" in model.parameters:
        values = {"N": strata.population, **values}
    check_names(model, values, [])
    known = {name: as_numbers(name, value) for name, value in (at or {}).items()}
    state = state_given(model, tuple(default_group(model) if at is None else at))
    _check_people(model, known)
    if at is None and strata:
        known = dict.fromkeys(default_group(model), strata.population)
    elif at is None:
        everyone = dict.fromkeys(default_group(model), N)
        state = {name: substitute(value, everyone) for name, value in state.items()} | everyone
    parts = [infection(model).without(part, state) for part in rt_parts(model)]
    if at is None and not strata and "N" not in model.parameters:
        if "N" in names_in(*parts):
            raise needs(model, default_group(model), "it depends on the number of people")
        known["N"] = np.ones(())  # any number will do

    evaluate = partial(_evaluate, model, values, known | {"t": as_days("day", day)})
    with np.errstate(all="ignore"):
        if at is None:
            check_lasts(model, state, evaluate, size_is_free=bool(known))
        if strata and strata.contacts is not None:
            contacts = as_schedule("contacts", strata.contacts)(day)
            result = _by_age(model, state, evaluate, strata.population, contacts)
        else:
            result = rt_from_parts(model, [evaluate(part) for part in parts])
            result = np.where(strata.population > 0, result, 0) if strata else result
    if np.isnan(result).any():
        raise EpilibError(f"R0 of {model.name} is undefined here: a rate comes to 0/0.")
    return np.asarray(result)


@kept_with_model
def rt_parts(model: Model) -> tuple[sympy.Expr, ...]:
    """The formulas that Rt is made of: the entries of F and V or, in a simple model, itself."""
    F, V = next_generation(model)
    if _is_simple(model):
        return (effective_reproduction_number(model),)
    return tuple(entry for entry in (*F, *V) if entry != 0)


def rt_from_parts(model: Model, parts: Sequence[np.ndarray]) -> np.ndarray:
    if _is_simple(model):
        return parts[0]
    F, V = next_generation(model)
    places = [place for place, entry in enumerate((*F, *V)) if entry != 0]
    entries = np.zeros((*np.broadcast_shapes(*(part.shape for part in parts)), 2 * len(F)))
    for place, part in zip(places, parts, strict=True):
        entries[..., place] = part
    both = entries.reshape(*entries.shape[:-1], 2, *F.shape)
    return _spectral_radius(model, both[..., 0, :, :], both[..., 1, :, :])


@kept_with_model
def _is_simple(model: Model) -> bool:
    """One way into infection and a few stages in order, which make a short formula for Rt."""
    F, V = next_generation(model)
    one_way_in = sum(any(F.row(row)) for row in range(F.rows)) == 1
    return one_way_in and V.is_lower and V.rows <= 6 and not infection(model).reservoirs


def _spectral_radius(model: Model, F: np.ndarray, V: np.ndarray) -> np.ndarray:
    """That of F V⁻¹, for stacks of matrices. NaN where an entry is not finite."""
    sound, identity = np.isfinite(F + V).all(axis=(-2, -1)), np.eye(F.shape[-1])
    F, V = np.where(sound[..., None, None], F, 0), np.where(sound[..., None, None], V, identity)
    try:
        days = np.linalg.inv(V + 1e-30 * identity)  # spent in each state; huge if nobody leaves
    except np.linalg.LinAlgError:
        days = -identity
    if (days.sum(axis=-1) < 0).any():
        raise EpilibError(
            f"{model.name} has no reproduction number with these values: even without new "
            f"infections, {', '.join(infection(model).carriers)} would never empty."
        )
    entries = F.reshape(-1, *identity.shape).any(axis=(0, 2))
    radius = np.abs(np.linalg.eigvals(F[..., entries, :] @ days[..., entries])).max(-1, initial=0)
    return np.where(sound, np.where(radius > 1e20, np.inf, radius), np.nan)


def _by_age(
    model: Model, state: State, evaluate: Evaluate, population: np.ndarray, contacts: np.ndarray
) -> np.ndarray:
    """F and V over all carriers and bands, by whatever routes the bands are joined.

    A tiny imaginary step in one carrier of one band gives a column of slopes with no rounding.
    """
    check_mixing(model)
    found, bands, step = infection(model), population.shape[-1], TRACE * 1e-20
    older = np.eye(bands, k=-1)
    matrices = {
        "contacts()": contacts,
        "newborn()": np.eye(bands, 1).repeat(bands, axis=1),
        "aged_in()": older,
        "aged_out()": older.T @ older,
    }
    rates = [
        found.around(rate, state).replace(
            lambda part: isinstance(part, AcrossBands),
            lambda part: Mixed(sympy.Symbol(f"{part.func}()"), *part.args),
        )
        for rate in (*found.new, *found.moves)
    ]
    trace = matrices | dict.fromkeys(found.carriers, np.full(bands, TRACE))
    shape = np.broadcast_shapes(population.shape, *(evaluate(k, **trace).shape for k in rates))
    nudge = TRACE + 1j * step * np.eye(bands).reshape(bands, *[1] * (len(shape) - 1), bands)

    count = len(found.carriers)
    slopes = np.zeros((*shape[:-1], 2 * count, bands, count, bands))
    for column, name in enumerate(found.carriers):
        for row, rate in enumerate(rates):
            if name in names_in(rate):
                change = evaluate(rate, **trace | {name: nudge}).imag
                slopes[..., row, :, column, :] = np.moveaxis(change, 0, -1) / step
    both = slopes.reshape(*shape[:-1], 2, count * bands, count * bands)
    peopled = np.tile(population > 0, count)
    kept = peopled[..., :, None] & peopled[..., None, :]
    F = np.where(kept, both[..., 0, :, :], 0)
    V = np.where(kept, both[..., 1, :, :], np.eye(count * bands))
    return _spectral_radius(model, F, V)


def _evaluate(
    model: Model,
    values: Values,
    known: Mapping[str, np.ndarray],
    formula: sympy.Expr,
    /,
    **more: np.ndarray,
) -> np.ndarray:
    """A formula in NumPy. Only the parameters that it uses need values."""
    numbers, names = {**known, **more}, tuple(sorted(names_in(formula)))
    check_names(model, values, needed := [name for name in model.parameters if name in names])
    for name in needed:
        numbers[name] = as_schedule(name, values[name])(known["t"])
        model.parameters[name].check(name, numbers[name])
    try:
        return np.asarray(as_function(formula, names)(*(numbers[name] for name in names)))
    except ValueError:
        listed = ", ".join(f"{name} {numbers[name].shape}" for name in names if numbers[name].ndim)
        raise EpilibError(f"These shapes do not broadcast: {listed}.") from None


def _check_people(model: Model, people: Mapping[str, np.ndarray]) -> None:
    for name, value in people.items():
        if not np.isfinite(value).all() or (name in model.compartments and (value < 0).any()):
            raise EpilibError(f"at[{name!r}] cannot be {value.min():g}.")
    _check_uninfected(model, [name for name, value in people.items() if value.any()])


def _check_uninfected(model: Model, occupied: Sequence[str]) -> None:
    if infected := [name for name in occupied if name in infection(model).carriers]:
        raise EpilibError(
            f"`at` is the state without infection, so {infected[0]} must be empty. "
            'The output "Rt" of a run gives the reproduction number during an outbreak.'
        )
