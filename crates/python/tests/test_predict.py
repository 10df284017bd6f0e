"""`predict` and `models`, held against the command."""

import csv
import io
import pickle
import re

import isoseis
import numpy as np
import pytest
from isoseis import _predict

RESULTS = ["median", "sigma", "tau", "phi"]
AKKAR = {"mag": 6.4, "rake": 0, "rjb": 10, "vs30": 240}
# Between these, every parameter is read.
READERS = ["AbrahamsonEtAl2014", "CampbellBozorgnia2014", "AkkarEtAlRepi2014", "AkkarEtAlRhyp2014"]
READERS += ["Kanai1966", "KothaEtAl2020ESHM20SlopeGeology", "ESHM20SSlabMidStressMidAtten"]

pytestmark = pytest.mark.filterwarnings("ignore::isoseis.IsoseisWarning")


def rows(count, lengths=(1, 1, 3, 15, 16, 17, 40, 107)):
    """Every parameter. The earthquakes last for runs of these lengths, and some rows are outside any model's range."""
    draw = np.random.default_rng(18)
    quake = np.repeat(np.arange(count), np.resize(lengths, count))[:count]
    spans = {"mag": (3.5, 9.4), "rake": (-180, 360), "dip": (15, 90), "ztor": (0, 20), "width": (2, 30)}
    columns = {name: draw.uniform(*span, count)[quake] for name, span in (spans | {"hypo_depth": (3, 90)}).items()}
    columns |= {name: 600 ** draw.random(count) for name in ["rrup", "ry0", "repi", "rhypo", "z1pt0"]}
    columns |= {"rx": draw.uniform(-50, 50, count), "vs30": 100 * 20 ** draw.random(count)}
    # Some Rjb exceed their Rrup, for the warning. By far more, the models' medians would leave the range of float32.
    columns |= {"z2pt5": draw.uniform(0.1, 6, count), "rjb": columns["rrup"] * draw.uniform(0, 1.3, count)}
    columns |= {"xvf": draw.uniform(-200, 200, count), "slope": draw.uniform(0, 0.4, count)}
    columns |= {"t0": draw.uniform(0.1, 2, count)}
    flags = {name: draw.integers(0, 2, count) for name in ["vs30measured", "backarc"]}
    return {name: column.round(2) for name, column in columns.items()} | flags


@pytest.fixture
def by_command(command, tmp_path):
    def predict(model, measure, columns):
        cells = zip(*np.broadcast_arrays(*map(np.atleast_1d, columns.values())), strict=True)
        lines = [columns, *(["" if np.isnan(cell) else str(cell) for cell in row] for row in cells)]
        (tmp_path / "rows.csv").write_text("".join(",".join(line) + "\n" for line in lines))
        return command("predict", model, tmp_path / "rows.csv", *(["--measure", measure] if measure else []))

    return predict


def assert_same(ours, theirs):
    assert theirs.returncode == 0, theirs.stderr
    table = list(csv.DictReader(io.StringIO(theirs.stdout)))
    for name in RESULTS:
        # The command prints six digits.
        np.testing.assert_allclose(getattr(ours, name), [float(row[name] or "nan") for row in table], rtol=6e-6)
    counted = re.compile(r"((?:\w+ is used outside|rjb is greater|z1pt0 is under).*: \d+ rows?)")
    assert sorted(counted.findall("\n".join(ours.warnings))) == sorted(counted.findall(theirs.stderr))


def assert_equal(one, other):
    for name in RESULTS:
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name))


@pytest.mark.parametrize("model", isoseis.models(), ids=lambda model: model.name)
def test_values_and_counts_of_warnings_are_the_commands(model, by_command):
    columns = rows(400)
    assert_same(isoseis.predict(model.name, **columns), by_command(model.name, None, columns))
    least = {name: columns[name] for name in model.needs}
    # A period between two of the table's. Megawati and Pan's begins at 0.5 s.
    between = "SA(0.53)" if model.name == "MegawatiPan2010" else "SA(0.33)"
    measure = between if len(model.measures) > 2 else model.measures[-1]
    assert_same(isoseis.predict(model.name, measure, **least), by_command(model.name, measure, least))


def test_arguments_are_the_commands(by_command):
    columns = {name: own for name, own in rows(200).items() if name != "z2pt5"}
    japan = isoseis.predict("KuehnEtAl2020SSlab", arguments={"region": "JPN", "m_b": None}, **columns)
    assert japan.model == "KuehnEtAl2020SSlab(region=JPN)"
    assert_same(japan, by_command(japan.model, None, columns))
    factors = {"scaling_factor": {"PGA": 2, 0.5: 3}}
    arguments = {"gmpe": {"KuehnEtAl2020SSlab": {"region": "JPN"}}, "set_scale_median_vector": factors}
    np.testing.assert_allclose(
        isoseis.predict("ModifiableGMPE", arguments=arguments, **columns).median, 2 * japan.median, rtol=1e-5
    )
    assert "JPN" in refusal("KuehnEtAl2020SSlab", columns | {"arguments": {"region": "IDN"}}).remedy
    assert "dictionary" in refusal("KuehnEtAl2020SSlab", columns | {"arguments": "JPN"}).cause


def test_an_era_and_a_region_are_whole_numbers():
    model, columns = "KothaEtAl2020ESHM20SlopeGeology", rows(1)
    assert len(set(isoseis.predict(model, geology=[0, 1, 7], region=2, **columns).median)) == 3
    assert refusal(model, columns | {"region": [1, 2.5]}).remedy == "give a whole number from 0 to 5"


def test_an_early_relation_tells_its_age():
    assert "relation of 1973" in isoseis.predict("Donovan1973", mag=6, rhypo=30).warnings[0]


def test_a_nan_is_an_empty_cell_and_is_counted(by_command):
    columns = rows(5000) | {"backarc": np.zeros(5000)}
    for at, name in enumerate(["mag", "dip", "rrup", "vs30", "z1pt0", "backarc"]):
        columns[name][[0, 30 + at, 4096, 4990 + at]] = np.nan
    ours = isoseis.predict("AbrahamsonEtAl2014", "PGV", **columns)
    assert_same(ours, by_command("AbrahamsonEtAl2014", "PGV", columns))
    assert np.isnan(ours.median).sum() == 10
    assert ours.warnings[:6] == [
        *(f"{name} is NaN, so the prediction is NaN: 4 rows" for name in ["mag", "dip", "rrup", "vs30"]),
        "z1pt0 is NaN, so it is taken as the usual one for the Vs30: 4 rows",
        "backarc is NaN, so it is taken as false: 4 rows",
    ]


@pytest.mark.parametrize("blank", [np.ma.array([10, 20], mask=[0, 1]), [10, None], [10, np.nan]])
def test_what_is_masked_or_none_is_a_nan(blank):
    with pytest.warns(isoseis.IsoseisWarning, match="rjb is NaN, so the prediction is NaN: 1 row$"):
        median = isoseis.predict("AkkarEtAlRjb2014", **AKKAR | {"rjb": blank}).median
    assert np.isnan(median).tolist() == [False, True]


def test_one_nan_counts_for_every_row_that_it_is_broadcast_to():
    for name in "mag", "vs30":
        prediction = isoseis.predict("AkkarEtAlRjb2014", **AKKAR | {name: np.nan, "rjb": [1, 2, 3]})
        assert prediction.warnings == [f"{name} is NaN, so the prediction is NaN: 3 rows"]
        assert np.isnan(prediction.sigma).all()


def test_a_value_that_is_not_finite_is_nan_and_is_counted():
    corners = dict(zip(["mag", "dip", "width", "rrup"], np.ix_([0, 10], [0, 90], [0, 1000], [0, 20100]), strict=True))
    for model in isoseis.models():
        prediction = isoseis.predict(model.name, **{name: column[0] for name, column in rows(1).items()} | corners)
        counts = re.findall(r"gives no finite value.*: (\d+) row", "\n".join(prediction.warnings))
        assert sum(map(int, counts)) == (~np.isfinite(prediction.median)).sum()


@pytest.mark.parametrize("name", [name for name in rows(1) if name not in ["vs30measured", "backarc"]])
def test_limits_and_units_are_the_commands(name, by_command):
    columns = rows(3) | {name: np.array([2, -30000, 2]) + 43 * (name == "vs30")}
    model = next(own for own in READERS if refusal(own, columns))
    remedy = refusal(model, columns).remedy
    assert re.fullmatch(rf"`{name}\[1\]` is -\d+, which is not possible", refusal(model, columns).cause)
    least, most = map(float, re.fullmatch(r"give it in \S+, from (\S+) to (\S+)", remedy).groups())
    assert not refusal(model, columns | {name: [least, most, most]})
    for beyond in least - 0.01, most + 0.01, np.inf:
        assert refusal(model, columns | {name: beyond}).remedy == remedy
    assert remedy in by_command(model, "PGA", columns | {name: most + 0.25}).stderr


def refusal(model, columns):
    try:
        isoseis.predict(model, **columns)
    except isoseis.InputError as error:
        return error


@pytest.mark.parametrize(
    ("arguments", "changes", "words"),
    [
        (["AkkarEtAlRjb2041"], {}, "no model named `AkkarEtAlRjb2041`; did you mean `AkkarEtAlRjb2014`"),
        (["AkkarEtAlRjb2014", "SA(9)"], {}, "does not predict SA(9.0); it predicts PGA"),
        (["AkkarEtAlRjb2014", "PGX"], {}, "`PGX` is not a measure"),
        (["AkkarEtAlRjb2014", ["PGA"]], {}, "must each be one name"),
        (["AkkarEtAlRjb2014"], {"rjb": None, "mag": None}, "needs `mag`, `rjb`"),
        (["AkkarEtAlRjb2014"], {"z1p0": 30}, "no parameter named `z1p0`; did you mean `z1pt0`"),
        (["AkkarEtAlRjb2014"], {"basin": "JPN"}, "no parameter named `basin`"),
        (["KuehnEtAl2020SSlab"], {"region": "JPN"}, 'as arguments={"region": "JPN"}'),
        (["AkkarEtAlRjb2014"], {"rjb": "10"}, "`rjb` holds text"),
        (["AkkarEtAlRjb2014"], {"rjb": ["10", None]}, "`rjb` holds text"),
        (["AkkarEtAlRjb2014"], {"rjb": 1j}, "`rjb` holds complex128"),
        (["AkkarEtAlRjb2014"], {"rjb": [True]}, "`rjb` holds bool"),
        (["AkkarEtAlRjb2014"], {"rjb": [[1], [1, 2]]}, "`rjb` is not an array of numbers"),
        (["AkkarEtAlRjb2014"], {"rjb": type("Metres", (float,), {"units": "m"})(9)}, "`rjb` carries a unit"),
        (["AkkarEtAlRjb2014"], {"rjb": [1, 2], "vs30": [300] * 3}, "do not fit together: rjb (2,), vs30 (3,)"),
        (["AkkarEtAlRjb2014"], {"vs30": 0.76}, "`vs30` is 0.76, which is not possible; give it in m/s"),
        (["AkkarEtAlRjb2014"], {"mag": [5, 6], "rjb": [[1], [-2], [3]]}, "`rjb[1, 0]` is -2,"),
        (["AkkarEtAlRjb2014"], {"backarc": [0, 0.5]}, "`backarc[1]` is 0.5, which is not possible; give True"),
        (["AkkarEtAlRjb2014"], {"threads": 0}, "`threads` is 0"),
    ],
)
def test_bad_input_is_an_exception_with_a_cause_and_a_remedy(arguments, changes, words):
    with pytest.raises(isoseis.InputError, match=re.escape(words)) as caught:
        isoseis.predict(*arguments, **AKKAR | changes)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ValueError) and str(error) == f"{error.cause}; {error.remedy}" == str(caught.value)


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(isoseis.IsoseisWarning, match=r"range of distance \(0-200 km\): 2 rows") as caught:
        isoseis.predict("AkkarEtAlRjb2014", **AKKAR | {"rjb": [10, 250, 300]})
    assert [warning.filename for warning in caught] == [__file__]


def test_notes_tell_of_defaults_and_of_what_is_not_used():
    prediction = isoseis.predict("chiouyoungs2014", **rows(1) | {"z1pt0": None})
    assert (prediction.model, prediction.measure, prediction.unit) == ("ChiouYoungs2014", "PGA", "g")
    assert "z1pt0 is not given, so it is the usual one for the Vs30" in prediction.notes
    assert "ChiouYoungs2014 does not use repi" in prediction.notes


@pytest.mark.parametrize("slab", [1, 7, 25, 1000])
def test_broadcasting_gives_what_full_columns_give(slab, monkeypatch):
    columns = {
        "mag": np.array([5, 6, 7], np.float32),
        "rake": np.array([0, 90], ">i2")[:, None, None, None],
        "rjb": np.arange(10.0)[::-2, None],
        "vs30": np.frombuffer(b"\0" + np.array([200.0, 300, 500, 900]).tobytes(), offset=1).reshape(4, 1, 1),
    }
    full = [np.array(column, float).ravel() for column in np.broadcast_arrays(*columns.values())]
    expected = isoseis.predict("BooreEtAl2014", **dict(zip(columns, full, strict=True)))
    monkeypatch.setattr(_predict, "SLAB", slab)
    found = isoseis.predict("BooreEtAl2014", **columns)
    assert len(set(expected.median)) == 120
    for name in RESULTS:
        np.testing.assert_array_equal(getattr(found, name), getattr(expected, name).reshape(2, 4, 5, 3))
    assert refusal("BooreEtAl2014", columns | {"mag": [5, 6, 11]}).cause.startswith("`mag[2]` is 11")


def test_the_shape_is_that_of_all_the_parameters():
    for changes, shape in [({}, ()), ({"rjb": []}, (0,)), ({"rjb": [[1]]}, (1, 1)), ({"rrup": [1, 2]}, (2,))]:
        prediction = isoseis.predict("AkkarEtAlRjb2014", **AKKAR | changes)
        assert all(getattr(prediction, name).shape == shape for name in RESULTS)


def test_threads_change_neither_values_nor_warnings_nor_errors():
    columns = rows(100_001, lengths=(3000, 1, 9000))
    one, many = (isoseis.predict("ChiouYoungs2014", threads=threads, **columns) for threads in (1, 3))
    assert_equal(one, many)
    assert one.warnings == many.warnings != []
    last = isoseis.predict("ChiouYoungs2014", **{name: column[-1] for name, column in columns.items()})
    assert last.median == many.median[-1]
    columns["rx"][[65_000, 66_000]] = 1e6
    assert refusal("ChiouYoungs2014", columns | {"threads": 4}).cause.startswith("`rx[65000]`")


def test_the_models_are_the_commands(command):
    listed = [line.split() for line in command("models", "--all").stdout.splitlines()[1:]]
    assert [[model.name, model.region] for model in isoseis.models()] == [line[:2] for line in listed]
    model = next(model for model in isoseis.models() if model.name == "AkkarEtAlRjb2014")
    assert (model.needs, model.distance, model.distance_range) == (list(AKKAR), "rjb", (0, 200))
    assert (model.magnitude_range, model.vs30_range) == ((4, 8), (150, 1200))
    assert command("--version").stdout.split()[1] == isoseis.__version__


def test_the_typed_parameters_are_those_that_are_taken():
    choices = refusal("AkkarEtAlRjb2014", {"?": 0}).remedy.removeprefix("the choices are ")
    assert choices.split(", ") == list(_predict.Parameters.__annotations__)
