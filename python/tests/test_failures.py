import _thread
import itertools
import pickle
import threading
from pathlib import Path

import pytest
import tequyla
from conftest import write_play

ENDLESS = """count(from a in //*, b in //*, c in //*, d in //*
    where concat(a, c) < concat(b, d) select a)"""


def test_an_error_points_into_the_query(samples):
    with pytest.raises(tequyla.RequestError) as raised:
        samples.query('//sp[. contains "é"]/speakr')
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.source[slice(*error.span)] == "speakr"
    assert "did you mean `speaker`?" in error.hints
    assert "^^^^^^" in str(error)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"wrod": True}, "no option `wrod`"),
        ({"word": "yes"}, "`word` cannot be"),
        ({"fuzzy": -1}, "`fuzzy` cannot be"),
        ({"sort": "up"}, "not one of left"),
        ({"limit": 3}, "reads a page"),
        ({"where": {"year": []}}, "is empty"),
        ({"docs": []}, "is empty"),
        ({"where": {"year": (1, 2, 3)}}, "two ends"),
        ({"where": {"yaer": 1}}, "yaer"),
        ({"cqp": True, "ignore_accents": True}, "`cqp` cannot be used with `ignore_accents`"),
        ({"within": object()}, "cannot be the value"),
        ({"near": "\ud800"}, "cannot be read"),
    ],
)
def test_a_bad_option_is_named(samples, options, message):
    with pytest.raises(tequyla.RequestError, match=message):
        samples.search("a", **options)


def test_a_query_in_another_language_names_the_argument(samples):
    with pytest.raises(tequyla.RequestError, match='with `lang="xcerpt"`'):
        samples.query("desc person{{ persName{ N } }}")


def test_a_missing_index_says_how_to_make_one(tmp_path):
    with pytest.raises(tequyla.StorageError, match="tequyla.index"):
        tequyla.open(tmp_path / "none")


def test_a_doubt_is_told_once(samples):
    with pytest.warns(tequyla.TequylaWarning) as told:
        result = samples.query('//person[@sex = "f"]')
        assert list(result) == []
    assert len(told) == 1


def test_deep_nesting_is_refused(samples):
    with pytest.raises(tequyla.RequestError):
        samples.query("(" * 100_000)


def test_another_thread_runs_and_ctrl_c_stops_a_query(samples):
    running = threading.Event()
    corpus = tequyla.open(samples.folder, progress=lambda done, total: running.set())
    result = corpus.query(ENDLESS)
    running.clear()
    threading.Thread(
        target=lambda: running.wait() and _thread.interrupt_main(), daemon=True
    ).start()
    with pytest.raises(KeyboardInterrupt):
        result[0]
    assert len(corpus.search("moths")) == 2


def test_ctrl_c_stops_a_frame_that_is_being_filled(samples):
    ticks = itertools.count()

    def interrupt(done, total):
        if next(ticks) == 20:
            raise KeyboardInterrupt

    corpus = tequyla.open(samples.folder, progress=interrupt)
    endless = corpus.query('from a in //*, b in //*, c in //* select //l contains "e"')
    with pytest.raises(KeyboardInterrupt):
        endless.to_pandas()
    assert len(corpus.search("moths")) == 2


def test_a_stopped_build_leaves_the_index_as_it_was(plays):
    for number in range(60):
        write_play(Path(f"texts/{number}.xml"), 1600, *(f"crown {n}" for n in range(10_000)))

    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        tequyla.index("texts", threads=1, progress=interrupt)
    assert tequyla.verify() == []
    assert len(plays.documents()) == 3
    assert plays.update("texts/7.xml").added == 1


@pytest.mark.parametrize("ending", ["segment", "sources"])
@pytest.mark.parametrize("kept", [0, 100, None])
def test_a_file_that_is_overwritten_under_an_open_index_is_an_error(plays, ending, kept):
    found = plays.search("crown")
    (file,) = plays.folder.glob(f"*.{ending}")
    whole = file.read_bytes()
    file.write_bytes(bytes(len(whole)) if kept is None else whole[:kept])
    for ask in (lambda: found[0], found.to_pandas, lambda: plays.source("late.xml")):
        with pytest.raises(tequyla.StorageError, match=f"{file.name}.*while the index was open"):
            ask()
    file.write_bytes(whole)
    assert found[0].match == "crown"
