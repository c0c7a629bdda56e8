"""grcc FOLDER FLOWGRAPH..., less what takes its time: unused blocks, and everyone's docstrings."""

import re
import sys
from pathlib import Path
from unittest.mock import Mock

from gnuradio import gr
from gnuradio.grc.core.platform import Platform


def ids_in(path):
    return set(re.findall(r"(?m)^[- ]{0,2}id: *(\w*[^\W_])", Path(path).read_text()))


def main(folder, *flowgraphs):
    version = gr.major_version(), gr.api_version(), gr.minor_version()
    platform = Platform(name="tests", prefs=gr.prefs(), version=gr.version(), version_parts=version)
    platform._docstring_extractor = Mock()
    wanted = {"options"}.union(*map(ids_in, flowgraphs))
    files = platform._iter_files_in_block_path()
    platform.build_library([f for f in files if f.endswith(".domain.yml") or ids_in(f) & wanted])
    for path in flowgraphs:
        flowgraph, script = platform.load_and_generate_flow_graph(path, folder)
        assert script and not [block.key for block in flowgraph.blocks if block.is_dummy_block]


if __name__ == "__main__":
    main(*sys.argv[1:])
