"""Compiling flowgraphs as GNU Radio Companion does. All are compiled at once, for every test."""

import fcntl
import hashlib
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from .command import BUILD, ROOT, STORED, environment
from .grc_every_block import with_every_block

EXAMPLES = sorted(str(p.relative_to(ROOT / "examples")) for p in ROOT.glob("examples/*/*.grc"))
EVERY_BLOCK = BUILD / "test-examples/every_block.grc"


def read_yaml(path: Path) -> Any:
    return yaml.load(path.read_text(), yaml.CSafeLoader)  # ten times as fast as safe_load


@cache
def descriptions() -> dict[str, Any]:
    paths = sorted((ROOT / "grc").glob("*.block.yml"))
    return {path.name.removesuffix(".block.yml"): read_yaml(path) for path in paths}


def grc_environment() -> dict[str, str]:
    home = BUILD / "test-home"  # kept, since GNU Radio's first start is slow
    home.mkdir(exist_ok=True)
    return environment(
        HOME=home,
        XDG_CACHE_HOME=home / ".cache",
        XDG_CONFIG_HOME=home / ".config",
        PYTHONPATH=BUILD / "python",
        GRC_BLOCKS_PATH=ROOT / "grc",
        QT_QPA_PLATFORM="offscreen",
        GR_CONF_LOG_LOG_FILE="stderr",
    )


def script_of(flowgraph: str | Path) -> Path:
    """`flowgraph` is a name within examples/, the path of a stored one, or `EVERY_BLOCK`."""
    folder = _compiled()
    return folder / f"{read_yaml(ROOT / 'examples' / flowgraph)['options']['parameters']['id']}.py"


@cache
def _compiled() -> Path:
    flowgraphs = sorted([*ROOT.glob("examples/*/*.grc"), *STORED.glob("*.grc")])
    sources = [
        *flowgraphs,
        *sorted(ROOT.glob("grc/*")),
        *sorted(ROOT.glob("tests/support/*grc*.py")),
    ]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    folder = EVERY_BLOCK.parent
    with (BUILD / "test-examples.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # against the other workers
        if not (folder / digest).exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            EVERY_BLOCK.write_text(yaml.safe_dump(with_every_block(descriptions())))
            compiler = Path(__file__).with_name("grc_compiler.py")
            call = [sys.executable, "-P", compiler, folder, EVERY_BLOCK, *flowgraphs]
            done = subprocess.run(call, env=grc_environment(), capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr
            (folder / digest).touch()
    return folder
