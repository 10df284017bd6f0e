# The QGIS plugin. See docs/qgis.md.
# Debian's QGIS is installed for the system's Python only.
QGIS_PYTHON ?= $(PYTHON)

.PHONY: plugin test-plugin

plugin:
	python3 qgis/pack.py out/isoseis-qgis.zip

test-plugin: build
	@scripts/packages tools viewers
	cd qgis/tests && $(QGIS_PYTHON) -B run.py
