"""What every algorithm does: it unloads the earlier result, starts the program, and loads the new one."""

from __future__ import annotations

import shlex
import sys
from pathlib import Path
from typing import Any, Callable

import qgis.utils
from qgis import core
from qgis.PyQt.QtGui import QIcon

from .. import project
from ..fields import Field, Flag, Input
from ..form import Form, is_blank
from ..program import Cancelled, Failed, Program, installed
from ..words import Refusal, language, tr
from ..workspace import Workspace


def icon() -> Any:
    return QIcon(str(Path(__file__).parents[1] / "icon.svg"))


class Algorithm(core.QgsProcessingAlgorithm):  # type: ignore[misc]
    NAME = ""
    # The plugin's record of the run, its other files, and the program's list of its own.
    RECORD = ""
    FILES: tuple[str, ...] = ()
    LIST = "run.json"

    def fields(self) -> list[Field]:
        raise NotImplementedError

    def outputs(self) -> list[Any]:
        raise NotImplementedError

    def work(self, form: Form) -> dict[str, Any]:
        """Starts the program, and returns the values of the outputs."""
        raise NotImplementedError

    def loader(self, results: dict[str, Any]) -> Callable[[Any], None] | None:
        """What adds the results to a project."""
        return None

    def name(self) -> str:
        return self.NAME

    def icon(self) -> Any:
        return icon()

    def tags(self) -> list[str]:
        return ["earthquake", "seismic", "hazard", "pga", "mmi", "gempa", "bahaya"]

    def createInstance(self) -> Algorithm:
        return type(self)()

    def canExecute(self) -> tuple[bool, str]:
        program = installed()
        return (True, "") if isinstance(program, Program) else (False, program)

    def initAlgorithm(self, configuration: Any = None) -> None:
        for field in self.fields():
            self.addParameter(field.parameter())
        self.addParameter(core.QgsProcessingParameterFolderDestination("OUTPUT", tr("Output folder", "Folder hasil")))
        for output in self.outputs():
            self.addOutput(output)
        self.addOutput(core.QgsProcessingOutputNumber("WARNINGS", tr("Number of warnings", "Jumlah peringatan")))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """The program judges the values: it says why one is wrong, and reads files that QGIS cannot."""
        for field in self.fields():
            if field.required and is_blank(parameters.get(field.name, field.default)):
                return False, tr("“{}” is needed.", "“{}” harus diisi.").format(field.label)
        return True, ""

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        output = parameters.get("OUTPUT") or core.QgsProcessing.TEMPORARY_OUTPUT
        folder = Path(self.parameterAsFileOutput({"OUTPUT": output}, "OUTPUT", context)).absolute()
        self._workspace = workspace = Workspace(folder, self.RECORD, self.FILES)
        self._unloaded: list[Any] = []
        form, listed = Form(self, parameters, context, feedback, workspace), workspace.listed(self.LIST)
        inputs = (path for field in self.fields() if isinstance(field, Input) for path in form.paths(field.name))
        self._in_the_way = next((path for path in inputs if workspace.will_replace(path, listed)), None)

        def unload() -> None:
            self._unloaded = project.unload(context.project(), lambda path: workspace.will_replace(path, listed))

        if context.project() is not None and self._in_the_way is None:
            project.on_main_thread(unload, feedback.isCanceled)
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        form = Form(self, parameters, context, feedback, self._workspace)
        self._results: dict[str, Any] = {}
        try:
            self._results = self._attempt(form)
        except Cancelled:
            feedback.pushInfo(
                tr("Cancelled. Earlier results are as they were.", "Dibatalkan. Hasil sebelumnya tidak berubah.")
            )
        except (Refusal, Failed) as error:
            raise core.QgsProcessingException(str(error)) from None
        except OSError as error:
            remedy = tr(
                "Close it in other programs, or choose an output folder that you may write to.",
                "Tutup berkas itu di program lain, atau pilih folder hasil yang boleh ditulisi.",
            )
            cause = f"{error.filename or self._workspace.folder}: {error.strerror or error}."
            raise core.QgsProcessingException(f"{cause} {remedy}") from None
        finally:
            if not self._results and self._unloaded:
                own, kept = context.project(), self._unloaded
                project.on_main_thread(lambda: project.put_back(own, kept))
        wants_layers = self.parameterDefinition("LOAD") and self.parameterAsBool(parameters, "LOAD", context)
        self._load = self.loader(self._results) if self._results and wants_layers else None
        return self._results

    def _attempt(self, form: Form) -> dict[str, Any]:
        self._program()
        if self._in_the_way is not None:
            both = tr(
                "{} is an input, and this run would replace it. Choose another output folder.",
                "{} adalah masukan, dan akan tertimpa oleh proses ini. Pilih folder hasil yang lain.",
            )
            raise Refusal(both.format(self._in_the_way))
        with form.workspace.replacing():
            results = self.work(form)
        return {**results, "OUTPUT": str(form.workspace.folder), "WARNINGS": len(form.warnings)}

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        if (load := getattr(self, "_load", None)) and context.project() is not None:
            try:
                project.on_main_thread(lambda: load(context.project()), feedback.isCanceled)
            except Refusal as refusal:
                feedback.reportError(str(refusal))
        # By now the log has scrolled past them.
        if (count := getattr(self, "_results", {}).get("WARNINGS")) and (window := qgis.utils.iface) is not None:
            doubt = tr(
                "Warnings: {}. Read them in the log or the report before you use the results.",
                "Peringatan: {}. Bacalah pada log atau laporan sebelum memakai hasilnya.",
            )
            project.on_main_thread(lambda: window.messageBar().pushWarning("isoseis", doubt.format(count)))
        return {}

    def _program(self) -> Program:
        program = installed()
        if not isinstance(program, Program):
            raise Refusal(program)
        return program

    def start(self, form: Form, arguments: list[str]) -> bytes:
        return self._program().run(in_language(arguments), form.hear, form.feedback.isCanceled)

    def command_flags(self, form: Form, fields: list[Field]) -> list[str]:
        """For the fields whose keys are flags. With `=`, no value is taken for a flag."""
        flags = []
        for flag, value in (pair for field in fields for pair in field.keys(form).items()):
            if isinstance(value, dict):
                flags += [f"{flag}={value['file']}", f"{flag}-layer={value['layer']}"]
            elif isinstance(value, bool):
                flags += [flag] * value
            else:
                items = value if isinstance(value, list) else [value]
                flags.append(
                    f"{flag}=" + ",".join(f"{one:.15g}" if isinstance(one, float) else str(one) for one in items)
                )
        return flags


def in_language(arguments: list[str]) -> list[str]:
    """English is not asked for, since that would take the place of a job's own language."""
    return [*arguments, "--language=id"] if language() == "id" else arguments


def input_arguments(value: str | dict[str, str]) -> list[str]:
    return [value] if isinstance(value, str) else [value["file"], f"--layer={value['layer']}"]


def command_line(arguments: list[str]) -> str:
    """To paste into a terminal: PowerShell, on Windows."""

    def quoted(argument: str) -> str:
        if sys.platform != "win32" or shlex.quote(argument) == argument:
            return shlex.quote(argument)
        return "'" + "".join(letter * (1 + (letter in "'‘’‚‛")) for letter in argument) + "'"

    return " ".join(["isoseis", *map(quoted, in_language(arguments))])


def load_field() -> Field:
    return Flag("LOAD", tr("Add the results to the project", "Tambahkan hasil ke proyek"), default=True)
