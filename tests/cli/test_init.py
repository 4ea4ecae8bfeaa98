def test_the_examples_are_copied_and_never_written_over(work, root, tribo_command):
    assert "files to" in tribo_command("init", "--examples").out
    assert [path.name for path in work.iterdir()] == ["examples"]
    assert (work / "examples/journal.toml").read_bytes() == (root / "examples/journal.toml").read_bytes()
    assert tribo_command("init", "--examples").status == 2
