from pathlib import Path

import pytest
import tequyla
from conftest import write_play


def test_a_result_keeps_its_state_while_the_corpus_moves_on(plays):
    before = plays.search("crown")
    write_play(Path("texts/new.xml"), 1610, "crown")
    assert plays.update().added == 1
    assert plays.remove("early.xml").removed == 1
    assert len(list(before)) == len(before.to_pandas()) == 4
    assert len(plays.search("crown")) == 3


def test_views(plays):
    plays.add_view("lines", "from l in //l select line[l]")
    assert [view.name for view in plays.views()] == ["lines"]
    assert "line" in plays.view("lines").dtd
    assert len(plays.query('document("lines")/line')) == 4
    plays.remove_view("lines")
    assert len(plays.views()) == 0


def test_a_skipped_file_is_a_warning_at_the_callers_line(plays):
    Path("texts/broken.xml").write_text("<TEI><p></TEI>")
    with pytest.warns(tequyla.TequylaWarning, match="skipped .*broken.xml") as told:
        assert len(plays.update().skipped) == 1
    assert told[0].filename == __file__


def test_a_sound_index_verifies_and_rebuilds(plays):
    assert tequyla.verify() == []
    assert len(tequyla.rebuild().search("crown")) == 4


def test_a_suggested_profile_mends_the_index(plays):
    write_play(Path("texts/glossed.xml"), 1610, *["a green<remark>or fresh</remark> field"] * 9)
    with pytest.warns(tequyla.TequylaWarning, match="<remark> probably"):
        plays.update()
    assert plays.profile().startswith("# auto")
    assert len(plays.search("green", word=True)) == 0
    Path("mended.toml").write_text(plays.profile(suggest=True), encoding="utf-8")
    plays.update(profile="mended.toml")
    assert len(plays.search("green", word=True)) == 9
    assert plays.profile() == tequyla.profile(Path("mended.toml")) != tequyla.profile("tei")
    with pytest.raises(tequyla.RequestError, match="neither a file nor"):
        tequyla.profile("tie")
