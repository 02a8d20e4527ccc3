import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from core.declaration.parameter import Unit
from core.errors import InputError
from core.exchange.networks.reader import read_network
from core.exchange.parameter_workbook import read_parameters, write_parameters
from core.exchange.sheets import sheets_of
from core.exchange.tables.indicators import read_indicators
from core.models import MODELS
from core.simulation.run import simulate
from core.storage import scenario_files
from core.storage.reading import new_scenario
from tests.helpers import ROOT, change


def values_of(parameter):
    if parameter.unit is Unit.SWITCH:
        return st.booleans()
    low, high = parameter.slider or (parameter.low, parameter.high)
    return st.integers(int(low), int(high)) if parameter.whole else st.floats(low, high)


@st.composite
def scenarios(draw):
    model = MODELS[draw(st.sampled_from(sorted(MODELS)))]
    some = st.lists(st.sampled_from(sorted(model.parameters)), max_size=5, unique=True)
    shared, own, timed = ({key: draw(values_of(model.parameters[key])) for key in draw(some)} for _ in range(3))
    changes = [
        change(key, draw(st.floats(2015, 2040)), value, draw(st.sampled_from([0, 0.5, 4])))
        for key, value in timed.items()
        if not model.parameters[key].at_start_only
    ]
    strategy = {"name": draw(st.text(min_size=1, max_size=9)), "parameters": own, "changes": changes}
    try:
        return new_scenario(model.key, years=draw(st.integers(1, 30)), parameters=shared, strategies=[strategy])
    except InputError:
        assume(False)


@settings(max_examples=150)
@given(scenarios())
def test_any_valid_scenario_round_trips_and_gives_real_counts(tmp_path_factory, scenario):
    path = tmp_path_factory.getbasetemp() / "any.horizonte"
    scenario_files.save(scenario, path)
    assert scenario_files.load(path) == scenario
    series = simulate(scenario).strategies[0].series
    counts = np.array([series[each.key] for each in scenario.declaration.series if each.unit is Unit.PEOPLE])
    assert np.isfinite(counts).all()
    assert counts.min() >= 0


SAMPLES = {
    "table": (lambda: "País;2019;2020\nMéxico;1.200,5;44 000 [29 000 - 71 000]\nPerú;<100;...\n".encode(),
              lambda path: read_indicators(sheets_of(path.read_bytes()))),
    "workbook": (lambda: write_parameters(new_scenario("prep")),
                 lambda path: read_parameters(new_scenario("prep"), sheets_of(path.read_bytes()))),
    "pairs": (lambda: b'from,to\n"a",b\nb,c\n', read_network),
    "graphml": (lambda: b'<?xml version="1.0" encoding="utf-8"?><graphml><key id="s" for="node" attr.name="state" '
                b'attr.type="string"/><graph edgedefault="undirected"><node id="a"><data key="s">infectious</data>'
                b'</node><edge source="a" target="b"/></graph></graphml>', read_network),
    "network": ((ROOT / "tests" / "fixtures" / "version-1-network.horizonte").read_bytes, scenario_files.load),
}  # fmt: skip
SCRAPS = st.binary(max_size=3) | st.sampled_from([b'"', b"\n", b"-", b"9e999", b"<", b";", b"null", b"\xff\xfe", b"0"])


@settings(max_examples=1000)
@given(
    st.sampled_from(sorted(SAMPLES)), st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 9), SCRAPS), max_size=3)
)
def test_any_damaged_file_is_read_or_refused_by_name(tmp_path_factory, kind, wounds):
    make, read = SAMPLES[kind]
    content, path = bytearray(make()), tmp_path_factory.getbasetemp() / "damaged"
    for place, length, scrap in wounds:
        start = place % (len(content) + 1)
        content[start : start + length] = scrap
    path.write_bytes(content)
    try:
        assert read(path)
    except InputError as error:
        assert wounds
        assert str(error).encode()
