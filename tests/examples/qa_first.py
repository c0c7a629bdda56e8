from support.grc import running


def test_what_is_typed_comes_out(tmp_path):
    with running("loopback/first.grc", tmp_path) as flowgraph:
        flowgraph.type("hello there ")
        flowgraph.wait_for("hello there")
    assert flowgraph.printed().split() == ["running", "hello", "there"]
