"""A job file that the user has written."""

from __future__ import annotations

from typing import Any

from ..fields import Field, File
from ..form import Form
from ..job import assignments
from ..words import tr
from . import shared
from .base import command_line, load_field
from .maps import Maps


class AnyJob(Maps):
    NAME = "run"
    RECORD = "run-commands.txt"

    def displayName(self) -> str:
        return tr("Run a job file", "Jalankan berkas pekerjaan")

    def shortHelpString(self) -> str:
        return tr(
            "Runs any job of isoseis, or OpenQuake's job.ini, and loads its maps.\n"
            "A job can say more than the dialogs do, such as weights for the models, or your own formula. Each dialog "
            "that makes maps leaves its job.toml in the output folder, as a start.",
            "Menjalankan berkas pekerjaan isoseis apa pun, atau job.ini dari OpenQuake, lalu memuat petanya.\n"
            "Berkas pekerjaan dapat memuat lebih banyak daripada dialog, misalnya bobot model atau rumus Anda sendiri. "
            "Tiap dialog pembuat peta meninggalkan job.toml di folder hasil, sebagai titik awal.",
        )

    def fields(self) -> list[Field]:
        job = File("JOB", tr("Job", "Berkas pekerjaan"), required=True, endings="*.toml *.ini")
        return [job, shared.more_keys(), load_field()]

    def work(self, form: Form) -> dict[str, Any]:
        sets = [f"--set={key}={value}" for key, value in assignments(str(form.given("KEYS") or ""))]
        arguments = ["run", self.fields()[0].value(form), *sets, "-o", str(form.workspace.folder)]
        form.workspace.write_record([command_line(arguments)])
        return self.run_job(form, arguments)
