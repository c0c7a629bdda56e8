from support.grc import run_example


def test_loopback_finds_its_signal(tmp_path):
    printed = run_example("loopback/cohpsk.grc", tmp_path, until="offset +")
    assert "\tcohpsk\tstatus\tsync, SNR " in printed


def test_prototype_runs(tmp_path):
    assert "Traceback" not in run_example("prototypes/cohpsk.grc", tmp_path)
