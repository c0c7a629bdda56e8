from support.grc import run_example


def test_loopback_prints_its_text(tmp_path):
    assert "CQ DE N0" in run_example("loopback/morse.grc", tmp_path, until="DE N0")


def test_prototype_reads_the_call_sign(tmp_path):
    assert "[n0call]" in run_example("prototypes/morse.grc", tmp_path, until="[n0call]")
