"""Intensity and PGA from a survey of felt intensities."""

from __future__ import annotations

from ..fields import Choice, Column, Features, Field, Number, Place, Rows
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .maps import JobMaps


class Survey(JobMaps):
    NAME = "survey"

    def displayName(self) -> str:
        return tr("Map from felt intensities", "Peta dari survei intensitas")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the intensities of a field survey, with their isoseismals, and converts them to PGA.\n"
            "Intensities may be written as 7, VII or VI-VII.\n"
            "To convert them by your own recordings, choose “calibrate”. Then give the magnitude, the depth and the "
            "control stations under the advanced parameters. A station needs its distance, or its longitude and "
            "latitude.",
            "Memetakan intensitas hasil survei lapangan beserta garis isoseismalnya, lalu mengonversinya ke PGA.\n"
            "Intensitas dapat ditulis 7, VII, atau VI-VII.\n"
            "Untuk mengonversi dengan rekaman Anda sendiri, pilih “calibrate”. Lalu isi magnitudo, kedalaman, dan "
            "stasiun kontrol pada parameter lanjutan. Tiap stasiun memerlukan jarak, atau bujur dan lintang.",
        )

    def fields(self) -> list[Field]:
        def calibration(key: str, label: str) -> Field:
            # A rake that the user did not give must not seem to ask for calibration.
            return Number(key.upper(), tr("To calibrate: ", "Kalibrasi: ") + label, f"survey.{key}", "", advanced=True)

        columns = [
            ("name", tr("Name", "Nama")),
            ("vs30", "Vs30 (m/s)"),
            ("pga", "PGA (g)"),
            ("distance", tr("Distance (km)", "Jarak (km)")),
            ("lon", tr("Longitude", "Bujur")),
            ("lat", tr("Latitude", "Lintang")),
        ]
        stations = tr("To calibrate: control stations", "Kalibrasi: stasiun kontrol")
        return [
            Features("SURVEY", tr("Survey points", "Titik survei"), "survey.file", required=True),
            Column("VALUE", tr("Attribute with the intensity", "Atribut intensitas"), "survey.value", needs="SURVEY"),
            Choice("CONVERSION", tr("Conversion to PGA", "Konversi ke PGA"), "survey.conversion"),
            Place("CENTRE", tr("Centre, from which distances run", "Pusat, asal pengukuran jarak"), "survey"),
            calibration("magnitude", tr("magnitude (Mw)", "magnitudo (Mw)")),
            calibration("depth", tr("depth (km)", "kedalaman (km)")),
            calibration("rake", tr("rake (degrees)", "rake (derajat)")),
            Rows("STATIONS", stations, "survey.stations", advanced=True, columns=columns),
            shared.models(advanced=("crust",))[0],
            *shared.interpolation(),
            *shared.area_and_products(),
        ]

    def complete(self, job: Job, form: Form) -> None:
        if job.values["survey"].get("conversion") != "calibrate":
            job.values.pop("models", None)
