"""`run`, `hazard_curves` and the `isoseis` command."""

import csv
import datetime
import json
import pickle
import subprocess
import sys
import tomllib
import warnings
from pathlib import Path

import isoseis
import numpy as np
import pytest
from isoseis import _curves, _overrides, _program

SMALL = {"grid.cell": 0.05, "output.products": ["rasters"]}
# Few ruptures, so that a run is quick.
COARSE = {"measures": ["PGA", "SA(1.0)"], "hazard.spacing": 10, "hazard.magnitude_step": 0.5, "grid.cell": 0.2}
PLACES = {"lon": [115.22, 115.09, 116.11], "lat": [-8.65, -8.12, -8.58]}

pytestmark = pytest.mark.filterwarnings("ignore::isoseis.IsoseisWarning")


def test_a_run_gives_the_commands_files_and_tells_of_them(scenario, command, tmp_path):
    seen = []
    with pytest.warns(isoseis.IsoseisWarning) as caught:
        run = isoseis.run(scenario, tmp_path / "hasil é", overrides=SMALL, threads=1, progress=seen.append)
    theirs = command("run", scenario, "-o", tmp_path / "theirs", "--set", "grid.cell=0.05", "--only", "rasters")
    record = json.loads((tmp_path / "theirs/run.json").read_text(encoding="utf-8"))

    assert list(run.layers) == [layer["name"] for layer in record["layers"]]
    for name, layer in run.layers.items():
        assert layer.file.read_bytes() == (tmp_path / "theirs" / f"{name}.tif").read_bytes()
    assert (run.layers["pga"].unit, run.layers["pga"].max) == ("g", record["layers"][0]["max"])
    assert sorted(run.files) == sorted(file for file in run.folder.iterdir() if file.is_file())
    assert run.warnings == [str(warning.message) for warning in caught] == record["warnings"]
    assert all(warning in theirs.stderr for warning in run.warnings) and caught[0].filename == __file__
    assert [(own.file, own.roles[0]["unit"]) for own in run.accounts] == [("vs30-sketch.tif", "m/s")]
    fractions = [progress.fraction for progress in seen]
    assert fractions == sorted(fractions) and fractions[0] == 0 and 0.5 < fractions[-1] <= 1 and seen[0].message
    assert pickle.loads(pickle.dumps(run)) == run


def test_relative_paths_folders_and_odd_text(scenario, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("-job.toml").write_text(scenario.read_text(encoding="utf-8"), encoding="utf-8")
    title = 'Gémpa "東" \\ $HOME %PATH% & 2006'
    changes = {"title": title, "site": {"vs30": np.float32(400)}, "intensity": None, "output.layout": "folders"}
    run = isoseis.run("-job.toml", "-out", overrides=SMALL | changes)
    assert run.layers["pga"].file.samefile(tmp_path / "-out/rasters/pga.tif") and "mmi" not in run.layers
    assert json.loads((run.folder / "run.json").read_text(encoding="utf-8"))["job"]["title"] == title


def test_overrides_are_toml():
    plain = {"a b": [1, -2.5e-9, True, "", 'x"\\\n\x7f😀'], "c": {"d": []}}
    others = [np.float32([0.1, 2]), np.int8(3), np.True_, (1, 2), datetime.date(2006, 5, 27), Path("x")]
    parsed = tomllib.loads(f"key = {_overrides.toml('key', [plain, *others])}")["key"]
    assert parsed == [plain, [0.1, 2], 3, True, [1, 2], "2006-05-27", str(Path("x").absolute())]
    settings = {"calculation_mode": "classical", "grid.cell": "1 km"}
    flags = ["--set=calculation_mode=classical", '--set=grid.cell="1 km"']
    assert _overrides.assignments(Path("job.ini"), settings) == flags


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"grid.cel": 1}, "did you mean `cell`"),
        ({"scenario.magnitude": float("nan")}, "`scenario.magnitude` is not a finite number"),
        ({"grid.cell": {0.1}}, "holds a set"),
        (["grid.cell=0.1"], "not a dictionary"),
        ({"title": "x" * 3_000_000}, "too long"),
        ({"ti\0tle": 1}, "cannot be passed on"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_override_is_an_input_error(scenario, tmp_path, overrides, words):
    with pytest.raises(isoseis.InputError, match=words):
        isoseis.run(scenario, tmp_path, overrides=overrides)


def test_an_error_has_the_commands_words(command, tmp_path):
    job = tmp_path / "gémpa.toml"
    job.write_text("[scenario]\nmagnitud = 6\n")
    with pytest.raises(isoseis.InputError) as caught:
        isoseis.run(job, tmp_path / "out")
    assert f"error: {caught.value}\n" == command("run", job).stderr
    assert "gémpa.toml:2" in str(caught.value) and "magnitud" in caught.value.cause and caught.value.remedy


def test_any_other_failure_is_no_input_error(scenario, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    with pytest.raises(isoseis.Error, match="cannot write") as caught:
        isoseis.run(scenario, tmp_path / "file" / "out", overrides=SMALL)
    assert type(caught.value) is isoseis.Error
    monkeypatch.setattr(_program, "PROGRAM", tmp_path / "gone")
    with pytest.raises(isoseis.Error, match="cannot start"):
        isoseis.run(scenario, tmp_path / "out")


@pytest.mark.parametrize("product", ["rasters", "vectors", "pictures", "qgis", "report"])
def test_a_layer_has_its_figures_even_where_its_raster_is_not_kept(scenario, tmp_path, product):
    layer = isoseis.run(scenario, tmp_path, overrides=SMALL | {"output.products": [product]}).layers["pga"]
    assert 0 < layer.min < layer.max
    assert layer.file == (tmp_path / "pga.tif" if product in ("rasters", "qgis") else None)


def test_curves_are_those_of_the_whole_job(hazard, tmp_path):
    run = isoseis.run(hazard, tmp_path, overrides=COARSE | {"output.products": ["rasters"]})
    with (run.folder / "curves.csv").open(encoding="utf-8") as file:
        table = list(csv.DictReader(file))
    curves = isoseis.hazard_curves(hazard, **PLACES, overrides=COARSE)
    assert list(curves.levels) == ["PGA", "SA(1.0)"] and curves.accounts
    assert not any("removes nothing" in warning for warning in curves.warnings)
    for measure, levels in curves.levels.items():
        own = np.array([[row["level"], row["annual_rate"]] for row in table if row["measure"] == measure], float)
        np.testing.assert_array_equal(np.tile(levels, 3), own[:, 0])
        np.testing.assert_array_equal(curves.annual_rates[measure], own[:, 1].reshape(3, -1))


def test_curves_broadcast_and_come_in_batches(hazard, monkeypatch):
    places = {"lon": [[115.22], [116.11]], "lat": -8.6, "vs30": [255, 400, 999]}
    overrides = COARSE | {"hazard.levels": np.array([0.1, 0.3])}
    whole = isoseis.hazard_curves(hazard, **places, overrides=overrides).annual_rates["SA(1.0)"]
    assert whole.shape == (2, 3, 2) and (np.diff(whole, axis=1) < 0).all()
    monkeypatch.setattr(_curves, "BATCH", 4)
    seen = []
    parts = isoseis.hazard_curves(hazard, **places, overrides=overrides, progress=seen.append)
    np.testing.assert_array_equal(parts.annual_rates["SA(1.0)"], whole)
    assert [own.fraction for own in seen] == sorted(own.fraction for own in seen)


def test_a_place_without_vs30_has_nan_and_a_warning(hazard):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        curves = isoseis.hazard_curves(hazard, lon=[115.22, 113, 115.22], lat=-8.65, overrides=COARSE)
    rates = curves.annual_rates["PGA"]
    assert np.isnan(rates[1]).all() and rates[0, 0] > 0 and (rates[0] == rates[2]).all()
    assert "the rates are NaN: 1 of 3 places" in str(caught[-1].message)


@pytest.mark.parametrize(
    ("places", "words"),
    [
        ({"lon": -8.6, "lat": 115.2}, "`lat` is 115.2, which is not possible"),
        ({"lon": [115, np.nan], "lat": -8}, r"`lon\[1\]` is nan"),
        ({"lon": 115, "lat": -8, "vs30": [300, 0]}, r"`vs30\[1\]` is 0"),
        ({"lon": [], "lat": []}, "no places"),
        ({"lon": 113, "lat": -8.65}, "no Vs30"),
    ],
)
def test_bad_places_are_refused(hazard, places, words):
    with pytest.raises(isoseis.InputError, match=words):
        isoseis.hazard_curves(hazard, **places, overrides=COARSE)


def test_a_scenario_has_no_curves(scenario):
    with pytest.raises(isoseis.InputError, match="not a job of hazard"):
        isoseis.hazard_curves(scenario, lon=110.4, lat=-7.9)


def test_the_module_is_the_command(command):
    for arguments in ["models"], ["models", "Tidak ada é"]:
        ours = subprocess.run([sys.executable, "-m", "isoseis", *arguments], capture_output=True, encoding="utf-8")
        theirs = command(*arguments)
        assert (ours.returncode, ours.stdout, ours.stderr) == (theirs.returncode, theirs.stdout, theirs.stderr)
    assert ours.returncode == 2
