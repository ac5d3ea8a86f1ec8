"""What is compiled for a model goes when the model does."""

import gc
import pickle
import weakref
from dataclasses import replace

from epilib.engine import basic_reproduction_number, reproduction_number, simulate
from epilib.models.brazil import SIR

VALUES = {"N": 1e6, "gamma": 0.3, "alpha": 0.1}


def test_a_dropped_model_takes_its_machine_code_with_it():
    model = replace(SIR, name="A copy")
    run = simulate(model, VALUES, {"I": 10}, 50)
    reproduction_number(model, VALUES), basic_reproduction_number(model)
    [program] = [kept for kept in model._derived.values() if hasattr(kept, "_compiled")]
    watched = [weakref.ref(model), *(weakref.ref(c.engine) for c in program._compiled.values())]
    assert len(watched) == 3

    copy = pickle.loads(pickle.dumps(model))
    expected = run["I"]
    del model, program, run
    gc.collect()
    assert [reference() for reference in watched] == [None] * 3
    assert (simulate(copy, VALUES, {"I": 10}, 50)["I"] == expected).all()
