from build_spec import dev, fresh


def test_tests_run_in_parallel_unless_one_is_named():
    assert "--numprocesses=auto" in dev.parallel_options([])
    assert "--numprocesses=auto" in dev.parallel_options(["tests/core", "-x"])
    assert dev.parallel_options(["tests/test_dev.py::test_one"]) == []


def test_a_clean_debian_is_lent_only_the_local_places_that_pip_is_set_to_use(tmp_path):
    for name in ("index/simple", "wheels"):
        (tmp_path / name).mkdir(parents=True)
    settings = {
        "index-url": f"https://example.org{tmp_path}",
        "extra-index-url": f"{(tmp_path / 'index/simple').as_uri()} {(tmp_path / 'absent').as_uri()}",
        "find-links": str(tmp_path / "wheels"),
        "no-index": "true",
    }
    assert fresh._local_paths(settings) == [tmp_path / "index", tmp_path / "wheels"]
