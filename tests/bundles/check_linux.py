"""`make test-bundle`: a moved copy of the Linux bundle gives the values of this system's build."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from compare import JOBS, ROOT, difference, references, vector

with tempfile.TemporaryDirectory() as scratch:
    desk = Path(scratch)
    program = Path(shutil.copytree(sys.argv[2], desk / "peta gempa é", symlinks=True)) / "isoseis"
    assert not any(path.is_symlink() for path in program.parent.rglob("*"))
    references(sys.argv[1], desk / "system")
    (desk / "proj.db").write_text("not a database")
    foreign = dict.fromkeys(["PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"], scratch)
    for job in JOBS:
        for name, variables in [("no variables", {}), ("foreign data", foreign)]:
            out = desk / name / job.stem
            command = [program, "run", job, "-o", out, *vector(job)]
            ran = subprocess.run(list(map(str, command)), env=variables, capture_output=True, text=True)
            assert ran.returncode == 0 and "proj.db" not in ran.stderr, ran.stderr
            worst, count = difference(desk / "system" / job.stem, out)
            print(f"{job.stem}, {name}: {count} numbers, within {100 * worst:.5f} %")
    for kind in ["NC", "NC4"]:
        sketch, grid = ROOT / "fixtures/yogyakarta/vs30-sketch.tif", desk / "vs30.grd"
        subprocess.run(["gdal_translate", "-q", "-of", "netCDF", "-co", f"FORMAT={kind}", sketch, grid], check=True)
        asked = ["check", str(ROOT / "configs/scenario.toml"), f"--set=site.vs30={grid}"]
        said = subprocess.run([str(program), *asked], capture_output=True, text=True).stderr
        assert "cannot read netCDF" in said, said
