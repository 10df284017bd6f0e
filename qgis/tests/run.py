"""Runs the plugin's tests, or those that are named."""

import os
import shutil
import sys
import unittest

from support import HOME

outcome = unittest.main(module=None, exit=False).result
shutil.rmtree(HOME)
sys.stdout.flush()
# Without its window, QGIS may crash as Python frees its objects in no particular order.
os._exit(0 if outcome.wasSuccessful() and outcome.testsRun else 1)
