"""SCRAM, as an independent judge of Open-PSA files."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

EXAMPLES = Path("/usr/share/scram/input")


def need_scram():
    if not shutil.which("scram"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("SCRAM is not installed")


def scram_qs(*contents, flags=()):
    """Q for each top gate, to the six digits that it prints."""
    need_scram()
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{number}.xml") for number in range(len(contents))]
        for file, content in zip(files, contents, strict=True):
            file.write_bytes(content if isinstance(content, bytes) else content.encode())
        command = ["scram", "--bdd", "--probability", "true", "-l", "1", *flags, *files]
        run = subprocess.run(command, capture_output=True, timeout=120, check=False)
    assert run.returncode == 0, run.stderr.decode(errors="replace")
    results = ElementTree.fromstring(run.stdout).iter("sum-of-products")
    return {each.get("name"): float(each.get("probability")) for each in results}


def scram_q(*contents, flags=()):
    (q,) = scram_qs(*contents, flags=flags).values()
    return pytest.approx(q, rel=6e-6, abs=0)
