# `make demo` and `make test` install what they need. See docs/development.md for the rest.
ISOSEIS := target/release/isoseis
# GDAL's Python bindings belong to the system's Python.
PYTHON ?= /usr/bin/python3
# all_indonesia runs only when ONLY names it.
BENCHES := $(filter-out harness peer all_indonesia,$(basename $(notdir $(wildcard benches/*.py))))
ONLY ?= $(BENCHES)
PYTHON_TOOLS := target/python/installed
NEW_QGIS ?= $(CURDIR)/target/qgis-3.44
export OPENQUAKE BASELINE

.PHONY: demo build test test-real test-new-qgis pictures bench lint-python deb

demo: build
	$(ISOSEIS) run configs/scenario.toml -o out/demo --set output.layout=folders --set output.sheet.paper=A4
	@echo "Open out/demo/report.html in a browser, or out/demo/map.qgz in QGIS."

build:
	@scripts/packages build
	cargo build --release --locked

test:
	@scripts/packages build
	cargo test --workspace --release --locked

# The tests that need ../shared, QGIS, Chromium or Poppler.
test-real:
	@scripts/packages build tools viewers
	cargo test --workspace --release --locked -- --ignored

# The project and the plugin in QGIS 3.44, which takes 3 GB from conda-forge.
test-new-qgis:
	test -d $(NEW_QGIS) || micromamba create -y -q -p $(NEW_QGIS) -c conda-forge qgis=3.44
	QGIS_PYTHON="micromamba run -p $(NEW_QGIS) python" cargo test --release --locked --test cli -- --ignored viewers::project
	$(MAKE) test-plugin QGIS_PYTHON="micromamba run -p $(NEW_QGIS) python"

# The manual's pictures, from configs/.
pictures: build
	@scripts/packages tools
	$(PYTHON) docs/make_pictures.py

bench: build
	@scripts/packages tools
	@set -e; for name in $(ONLY); do $(PYTHON) benches/$$name.py; done

lint-python: $(PYTHON_TOOLS)
	target/python/bin/ruff check
	target/python/bin/ruff format --check
	target/python/bin/mypy

$(PYTHON_TOOLS): Makefile
	@scripts/packages tools
	$(PYTHON) -m venv --system-site-packages target/python
	target/python/bin/pip install --quiet ruff==0.17.8 mypy==2.5.0 maturin==1.16.0 pytest==9.2.0
	touch $@

deb: build
	@scripts/packages deb
	scripts/deb $(ISOSEIS) out

include make/*.mk
