"""The plugin's two languages, and the error that it shows."""

from qgis.core import QgsApplication, QgsSettings

SETTING = "isoseis/language"


class Refusal(Exception):
    """A message for the user, with its remedy."""


def language() -> str:
    """The one chosen in the settings, or else that of QGIS."""
    settings = QgsSettings()
    chosen = settings.value(SETTING, "") or settings.value("locale/userLocale", "") or QgsApplication.locale()
    return "id" if str(chosen).lower().startswith("id") else "en"


def tr(english: str, indonesian: str) -> str:
    return indonesian if language() == "id" else english
