"""modemkit link-grc: show GNU Radio Companion a copy of the module that pip installed."""

import logging
import site
import sys
from argparse import Namespace
from importlib import import_module
from pathlib import Path

from ..errors import RefusalError
from .arguments import Commands, add_quiet
from .console import Console

log = logging.getLogger(__name__)

_BLOCKS = "share/gnuradio/grc/blocks"
_DESCRIPTIONS = "modemkit_*.block.yml"


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "link-grc",
        help="make GNU Radio Companion see the blocks, after pip install",
        description="Link the blocks and the Python package from a virtual environment to where "
        "GNU Radio Companion and the system's Python look, for this user.",
        example="modemkit link-grc",
    )
    parser.set_defaults(run=_run)
    parser.add_argument("--undo", action="store_true", help="remove the links")
    add_quiet(parser)


def _run(arguments: Namespace, console: Console) -> None:
    blocks, package = _user_blocks_folder(), Path(site.getusersitepackages(), "gnuradio/modemkit")
    descriptions = sorted(Path(sys.prefix, _BLOCKS).glob(_DESCRIPTIONS))
    if not arguments.undo and (sys.prefix == sys.base_prefix or not descriptions):
        raise RefusalError(
            "This copy is not in a virtual environment; GNU Radio Companion finds the blocks by "
            "itself after `cmake --install`."
        )
    for link in (*blocks.glob(_DESCRIPTIONS), package):
        if link.is_symlink():
            link.unlink()
    if arguments.undo:
        log.info("Removed the links.")
        return
    links = {package: Path(__file__).parents[1]} | {blocks / d.name: d for d in descriptions}
    for link, target in links.items():
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(target)
    log.info(f"Linked {len(descriptions)} blocks into {blocks}; restart GNU Radio Companion.")


def _user_blocks_folder() -> Path:
    # Later releases of 3.10 moved it.
    find = getattr(import_module("gnuradio.grc.main"), "get_state_directory", None)
    return Path(find()) if find else Path.home() / ".grc_gnuradio"
