"""Checks jobs against a schema as an editor would, and prints each complaint. Usage: validate_jobs.py SCHEMA JOB..."""

import json
import sys
import tomllib
from pathlib import Path

from jsonschema import Draft7Validator

schema = json.loads(Path(sys.argv[1]).read_text())
Draft7Validator.check_schema(schema)
for path in sys.argv[2:]:
    # Editors take a date as its text.
    job = json.loads(json.dumps(tomllib.loads(Path(path).read_text()), default=str))
    for error in Draft7Validator(schema).iter_errors(job):
        print(f"{path}: {'.'.join(map(str, error.path))}: {error.message}")
