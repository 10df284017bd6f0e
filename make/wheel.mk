# The Python package. See docs/python.md.
PACKAGE := target/python-package

.PHONY: wheel windows-wheel python-package test-python test-wheel test-windows-wheel

wheel windows-wheel: $(PYTHON_TOOLS)
	@scripts/bundle $@

# As a wheel would install it, but with this system's build as its program.
python-package: build
	cargo build --release --locked -p isoseis-python --features extension
	rm -rf $(PACKAGE) && mkdir -p $(PACKAGE) && cp -r crates/python/isoseis $(PACKAGE)
	cp target/release/lib_native.so $(PACKAGE)/isoseis/_native.abi3.so
	mkdir $(PACKAGE)/isoseis/_bundle && ln -s $(CURDIR)/$(ISOSEIS) $(PACKAGE)/isoseis/_bundle

test-python: python-package $(PYTHON_TOOLS)
	PYTHONPATH=$(CURDIR)/$(PACKAGE) target/python/bin/python -B -m pytest -q -p no:cacheprovider crates/python/tests

test-wheel: $(PYTHON_TOOLS)
	wheel=$$(scripts/bundle wheel) && tests/bundles/wheel-in-bare-debian "$$wheel"

test-windows-wheel: $(PYTHON_TOOLS)
	wheel=$$(scripts/bundle windows-wheel) && tests/bundles/wheel-under-wine "$$wheel"
