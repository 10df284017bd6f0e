"""The algorithms that make maps: how a dialog becomes a job, and a run's files become outputs."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, Callable

from qgis import core

from .. import project
from ..fields import Field, ValueOrAttribute
from ..form import Form
from ..job import Job, assignments
from ..program import Failed
from ..words import Refusal, language, tr
from .base import Algorithm


class Maps(Algorithm):
    def outputs(self) -> list[Any]:
        return [
            core.QgsProcessingOutputRasterLayer("MAP", tr("First map", "Peta pertama")),
            core.QgsProcessingOutputMultipleLayers("RASTERS", tr("All maps", "Semua peta")),
            core.QgsProcessingOutputVectorLayer("ZONE_FIGURES", tr("Figures by zone", "Angka per wilayah")),
            core.QgsProcessingOutputHtml("REPORT", tr("Report", "Laporan")),
            core.QgsProcessingOutputFile("PROJECT", tr("Project with print layouts", "Proyek dengan tata letak cetak")),
        ]

    def run_job(self, form: Form, arguments: list[str]) -> dict[str, Any]:
        folder = form.workspace.folder
        form.print(self.start(form, arguments).decode("utf-8", "replace"))
        record = json.loads((folder / "run.json").read_bytes())
        files = {Path(name).name: str(folder / name) for name in record["files"]}
        rasters = list(filter(None, (files.get(f"{layer['name']}.tif") for layer in record["layers"])))
        results = {
            "MAP": next(iter(rasters), None),
            "RASTERS": rasters,
            "ZONE_FIGURES": files.get(f"zones.{record['job'].get('output', {}).get('vector')}"),
            "REPORT": files.get("report.html"),
            "PROJECT": files.get("map.qgz"),
        }
        return {name: value for name, value in results.items() if value is not None}

    def loader(self, results: dict[str, Any]) -> Callable[[Any], None] | None:
        return (lambda own: project.load_maps(own, Path(results["PROJECT"]))) if "PROJECT" in results else None


class JobMaps(Maps):
    """Its fields are the keys of a job."""

    RECORD = "job.toml"
    # Where the shaking comes from, if not from the section of its name.
    SECTION = ""

    def complete(self, job: Job, form: Form) -> None:
        """Adds what is not simply one field's value."""

    def outputs(self) -> list[Any]:
        return [*super().outputs(), core.QgsProcessingOutputFile("JOB", tr("Job", "Berkas pekerjaan"))]

    def field(self, name: str) -> Field:
        return next(field for field in self.fields() if field.name == name)

    def only_one(self, form: Form, *pair: str) -> None:
        if all(form.given(name) is not None for name in pair):
            both = tr("Give only one of “{}” and “{}”.", "Isi hanya salah satu dari “{}” dan “{}”.")
            raise Refusal(both.format(*(self.field(name).label for name in pair)))

    def at_least_one(self, form: Form, *names: str) -> None:
        if all(form.given(name) is None for name in names):
            none = tr("Give at least one of these: {}.", "Isi setidaknya salah satu dari: {}.")
            raise Refusal(none.format("; ".join(self.field(name).label for name in names)))

    def job(self, form: Form) -> Job:
        job = Job()
        job.put("title", self.displayName())
        job.put(self.SECTION or self.NAME, {})
        for key, value in (pair for field in self.fields() for pair in field.keys(form).items()):
            job.put(key, value)
        self.complete(job, form)
        job.put("output.layout", "folders")
        job.put("output.language", language())
        for key, value in assignments(str(form.given("KEYS") or "")):
            job.put(key, value)
        job.values = _moved(job.values, form.workspace.inputs)
        return job

    def work(self, form: Form) -> dict[str, Any]:
        workspace = form.workspace
        again = tr(
            "# The dialog replaces it when it runs into this folder again. In a terminal here: isoseis run job.toml -o "
            ".",
            "# Berkas ini diganti bila dialog dijalankan lagi ke folder ini. Di terminal: isoseis run job.toml -o .",
        )
        lines = [("", again), *self.job(form).lines()]
        workspace.write_record([text for _, text in lines])
        try:
            results = self.run_job(form, ["run", str(workspace.record), "-o", str(workspace.folder)])
        except Failed as failed:
            # The mark is the first line.
            keys = dict(enumerate((key for key, _ in lines), 2))
            places = failed.error.get("places", [])
            blamed = [keys.get(place.get("line")) for place in places if Path(place["source"]) == workspace.record]
            labels = [field.label for field in self.fields() if _is_about(field, blamed, failed.error, form)]
            where = [tr("In the dialog: ", "Pada dialog: ") + "; ".join(labels)] * bool(labels)
            raise Refusal("\n".join([str(failed), *where])) from None
        return {**results, "JOB": str(workspace.record)}


def _is_about(field: Field, blamed: list[str | None], error: dict[str, Any], form: Form) -> bool:
    """A key that is missing is named in the cause, at its section's line; or in the remedy, with its section."""
    for key in field.feeds():
        section, _, name = key.rpartition(".")
        if key in blamed and form.given(field.name) is not None:
            return True
        # Its layer's field speaks for both.
        if isinstance(field, ValueOrAttribute):
            continue
        if section in blamed and f"`{name}`" in error.get("cause", ""):
            return True
        if all(word in (error.get("remedy") or "") for word in [f"[{section}]", f"`{name}`"]):
            return True
    return False


def _moved(value: Any, inputs: Path) -> Any:
    """Names the copies from the job, so that the folder can be moved."""
    if isinstance(value, dict):
        return {name: _moved(own, inputs) for name, own in value.items()}
    if isinstance(value, list):
        return [_moved(own, inputs) for own in value]
    if type(value) is str and value.startswith(inputs.as_posix() + "/"):
        return f"{inputs.name}/{Path(value).name}"
    return value
