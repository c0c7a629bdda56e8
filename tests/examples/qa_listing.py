from support.command import ROOT


def test_every_example_is_named_by_a_test():
    tests = "".join(path.read_text() for path in (ROOT / "tests").rglob("qa_*.py"))
    examples = [str(path.relative_to(ROOT / "examples")) for path in ROOT.glob("examples/*/*.grc")]
    assert examples
    assert [name for name in examples if name not in tests] == []
