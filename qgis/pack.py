"""Zips the plugin as QGIS's repository wants it. Usage: pack.py ZIP

PLUGIN_ADDRESS and PLUGIN_EMAIL take the place of the placeholders in metadata.txt.
"""

import os
import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PLUGIN = HERE / "isoseis_qgis"
PLACEHOLDERS = {"PLUGIN_ADDRESS": "https://example.invalid/isoseis", "PLUGIN_EMAIL": "isoseis@example.invalid"}


def pack(target: Path) -> None:
    own = (path for path in PLUGIN.rglob("*") if path.suffix in (".py", ".svg", ".txt", ".md"))
    files = {path.relative_to(PLUGIN).as_posix(): path.read_bytes() for path in own}
    files["LICENSE"] = (HERE.parent / "LICENSE-MIT").read_bytes()
    for variable, placeholder in PLACEHOLDERS.items():
        given = os.environ.get(variable) or placeholder
        files["metadata.txt"] = files["metadata.txt"].replace(placeholder.encode(), given.rstrip("/").encode())
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(f"{PLUGIN.name}/{name}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    pack(Path(sys.argv[1]))
    print(f"Wrote {sys.argv[1]}. In QGIS, choose Plugins, Manage and Install Plugins, Install from ZIP.")
    if missing := [variable for variable in PLACEHOLDERS if not os.environ.get(variable)]:
        print(f"To publish it in QGIS's repository, set {' and '.join(missing)} first.")
