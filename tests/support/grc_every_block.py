"""A flowgraph with each of our blocks that needs no window."""


def _placed(name, block_id, **parameters):
    states = {"coordinate": [0, 0], "rotation": 0, "state": "enabled"}
    return {"name": name, "id": block_id, "parameters": parameters, "states": states}


def _with_every_port_connected(name, description):
    """The block with its defaults, between null sources and sinks of the types it declares."""
    defaults = {
        parameter["id"]: (parameter, str(parameter["default"]))
        for parameter in description.get("parameters", [])
    }

    def port_type(port):
        if not port["dtype"].startswith("$"):
            return port["dtype"]
        parameter, default = defaults[port["dtype"].strip("${} ").removesuffix(".dtype")]
        return parameter["option_attributes"]["dtype"][parameter["options"].index(default)]

    blocks, wires = [_placed(name, name)], []
    for side, stream_end, message_end in (
        ("inputs", "blocks_null_source", ("blocks_message_strobe", "strobe")),
        ("outputs", "blocks_null_sink", ("blocks_message_debug", "store")),
    ):
        for index, port in enumerate(description.get(side, [])):
            other = f"{name}_{side}_{index}"
            if port.get("domain") == "message":
                blocks.append(_placed(other, message_end[0], period="100"))
                ends = [other, message_end[1]], [name, port["id"]]
            else:
                blocks.append(_placed(other, stream_end, type=port_type(port)))
                ends = [other, "0"], [name, str(index)]
            wires.append([*ends[0], *ends[1]] if side == "inputs" else [*ends[1], *ends[0]])
    return blocks, wires


def with_every_block(descriptions):
    variables = {"samp_rate": "2e6", "freq": "145e6"}
    blocks = [_placed(name, "variable", value=value) for name, value in variables.items()]
    wires = []
    for name, description in descriptions.items():
        if "need_qt_gui" not in description["flags"]:
            more_blocks, more_wires = _with_every_port_connected(name, description)
            blocks, wires = blocks + more_blocks, wires + more_wires
    options = {"parameters": {"id": "every_block", "generate_options": "no_gui"}, "states": {}}
    return {
        "options": options,
        "blocks": blocks,
        "connections": wires,
        "metadata": {"file_format": 1},
    }
