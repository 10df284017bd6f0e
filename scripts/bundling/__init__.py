"""Folders in which isoseis runs on a system without GDAL. `scripts/bundle` is the way in."""
