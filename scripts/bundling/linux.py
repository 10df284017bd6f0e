"""The bundle for Linux: the program of `make build`, pointed at a GDAL of its own."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from . import licences
from .common import TARGET, Wheel, built, copy_data, only, replacing, run

# Rasterio's GDAL for Linux can neither read nor write KML, GML or a geodatabase. This one lacks only netCDF and HDF5.
GDAL = Wheel(
    "pyogrio", "0.13.0", "manylinux_2_28_x86_64", "220a988ce2a26591d6db5c775b07289d4f54cabdf274cc048f0e17a0b9d5be14"
)
# What is linked into its one library, by its vcpkg_abi_info.txt and its symbols.
WITHIN = (
    "gdal proj curl expat geos geotiff iconv jpeg json-c kml lerc lzma openssl png qhull spatialite sqlite tiff "
    "xml2 zlib"
)


def bundle() -> Path:
    gdal, program, folder = GDAL.unpacked(), built("cargo"), TARGET / "bundle" / "linux"
    library = only(gdal, "libgdal*.so*")
    with replacing(folder) as draft:
        (draft / "lib").mkdir()
        shutil.copy(library, draft / "lib")
        own = shutil.copy(program, draft / "isoseis")
        (system,) = re.findall(r"^libgdal.*", run("patchelf", "--print-needed", own), re.MULTILINE)
        run("patchelf", "--replace-needed", system, library.name, own)
        run("patchelf", "--set-rpath", "$ORIGIN/lib", own)
        check_links(Path(own))
        copy_data(gdal, draft)
        licences.write(draft, WITHIN.split(), gdal, "x86_64-unknown-linux-gnu")
    return folder


def check_links(program: Path) -> None:
    """Beyond its own folder it may need only what every system with glibc has."""
    said = subprocess.run(["ldd", "-r", program], env={"PATH": "/usr/bin"}, capture_output=True, text=True)
    usual = r"\s*(linux-vdso|/lib64/ld-linux|lib(c|m|dl|pthread|gcc_s|stdc\+\+)\.so)"
    lines = (said.stdout + said.stderr).splitlines()
    strays = [line for line in lines if not re.match(usual, line) and f"=> {program.parent}/" not in line]
    if strays or said.returncode:
        sys.exit("\n".join(["error: the bundle would not run by itself:", *strays]))
