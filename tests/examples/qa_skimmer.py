from support.grc import run_example


def test_the_skimmer_finds_both_stations_in_the_noise(tmp_path):
    printed = run_example("skimmer/two_stations.grc", tmp_path, until="[spot N0CALL]")
    assert " bpsk63 " in printed and " morse " in printed
