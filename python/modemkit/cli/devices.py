"""modemkit devices: the radios and sound cards that are there, and the drivers that are not."""

from argparse import Namespace

from .arguments import Commands, add_quiet
from .console import Console


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "devices",
        help="list radios and sound cards",
        description="List the radios and sound cards found, and the drivers that are missing.",
        example="modemkit devices",
    )
    parser.set_defaults(run=_run)
    add_quiet(parser)


def _run(arguments: Namespace, console: Console) -> None:
    from ..io.event_formats import one_line
    from ..io.radios.discovery import find_radios, find_sound_cards

    radios, problems = find_radios()
    for heading, findings in (("Radios", radios), ("Sound cards", find_sound_cards())):
        print(f"{heading}:" if findings else f"{heading}: none found")
        for finding in findings:
            print(one_line(f"  {finding.name:24} {finding.description}"))
    if problems:
        print("Missing:", *problems, sep="\n  ")
