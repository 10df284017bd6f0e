# Builds for other systems and other GDALs than this one. See docs/windows.md and docs/development.md.
NEW_GDAL ?= $(CURDIR)/target/gdal-new

.PHONY: windows test-windows test-bundle test-new-gdal

windows: windows-wheel
	@scripts/bundle zip

# The unpacked zip under Wine, against this system's build.
test-windows: build
	@scripts/packages tools wine
	zip=$$(scripts/bundle zip) && $(PYTHON) tests/bundles/check_windows.py $(ISOSEIS) "$$zip"

# The folder that the Linux wheel holds, against this system's build.
test-bundle: build
	@scripts/packages tools
	folder=$$(scripts/bundle linux) && $(PYTHON) tests/bundles/check_linux.py $(ISOSEIS) "$$folder"

# The command's tests on conda-forge's newest GDAL and PROJ.
test-new-gdal:
	test -d $(NEW_GDAL) || micromamba create -y -q -p $(NEW_GDAL) -c conda-forge libgdal-core
	scripts/with-gdal $(NEW_GDAL) test --release --locked -p isoseis --no-fail-fast
