from support.grc import run_example


def test_loopback_prints_its_call(tmp_path):
    assert "CQ de N0CALL" in run_example("loopback/psk31.grc", tmp_path, until="N0CALL")


def test_prototype_copies_beside_the_receiver(tmp_path):
    printed = run_example("prototypes/psk31.grc", tmp_path, until="envelope: CQ de N0CALL")
    assert "envelope: CQ de N0CALL" in printed
