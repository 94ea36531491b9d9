"""The package gives what the command gives."""

import random
from pathlib import Path

import pandas
import pytest
import tequyla
from conftest import write_play


@pytest.fixture(params=["python", "pyarrow"])
def storage(request):
    """Each way in which pandas keeps strings."""
    with pandas.option_context("mode.string_storage", request.param):
        yield request.param


def test_the_example_of_the_manual_runs(plays):
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    names = {}
    exec(page.split("```python\n")[1].split("```")[0], names)
    assert [(found.match, found.right) for found in names["found"]] == [("crown", " for love")]
    by_decade = plays.freq("love", word=True, by="decade")
    assert [(row.key, row.count) for row in by_decade] == [("1590", 1), ("1600", 2)]


@pytest.mark.parametrize(
    ("job", "arguments", "options", "flags"),
    [
        ("search", ["the"], {"word": True, "within": "sp"}, "-w --in sp"),
        ("search", ["e"], {"not_within": ["l", "note"]}, "--not-in l --not-in note"),
        ("search", ["a"], {"fields": "author", "sort": "right"}, "--fields author --sort right"),
        ("search", ["the"], {"near": "and", "distance": (1, 3)}, "--near and --distance 1-3"),
        ("freq", ["the"], {"by": "document"}, "--by document"),
        ("freq", [], {"stop_word": "the", "limit": 9}, "--stop-word the --limit 9"),
        ("collocates", ["the"], {"word": True, "min_count": 2}, "-w --min-count 2"),
        ("ngrams", [], {"length": 3, "min_count": 1}, "-n 3 --min-count 1"),
        ("keywords", [], {"within": "sp", "against_within": "head"}, "--in sp --against-in head"),
        ("documents", [], {"sort": "title"}, "--sort title"),
    ],
)
def test_a_job_agrees_with_its_command(samples, command, job, arguments, options, flags):
    expected = command(job, *arguments, *flags.split())
    rows = getattr(samples, job)(*arguments, **options)
    assert len(rows) == len(expected) > 0
    for row, wanted in zip(rows, expected, strict=True):
        assert {name: row[name] for name in wanted} == wanted


def test_slices_are_those_of_a_list(samples):
    chance = random.Random(22)
    for result in (samples.search("e"), samples.query("//l"), samples.freq()):
        whole = list(result)
        assert len(whole) == len(result) > 40
        for _ in range(40):
            ends = [
                chance.choice([None, chance.randint(-900, 900), chance.randint(-30, 30)])
                for _ in "ab"
            ]
            part = slice(*ends, chance.choice([None, 2, -1, -7]))
            assert list(result[part]) == whole[part]
        assert result[-1] == whole[-1]
        assert list(result[3 : 10**30]) == whole[3:]
        with pytest.raises(IndexError):
            result[len(whole)]


@pytest.mark.parametrize("options", [{}, {"fields": "author"}, {"near": "the"}, {"sort": "left"}])
def test_a_frame_holds_the_records(samples, options, storage):
    found = samples.search("a", **options)
    frame = found.to_pandas()
    assert frame.left.dtype.storage == storage
    held = [row.dropna().to_dict() for _, row in frame.iterrows()]
    assert held == [dict(match) for match in found]
    assert list(frame.columns[:11]) == list(found[0])[:11]


def test_a_frame_keeps_whole_years_and_its_columns_when_empty(plays, storage):
    found = plays.search("crown", word=True, fields="year")
    assert [match.year for match in found] == [1595, 1604, None]
    assert str(found.to_pandas().year.dtype) == "Int64"
    assert "citation" in plays.search("zebra").to_pandas()
    assert "per_million" in plays.freq("zebra").to_pandas()


@pytest.mark.parametrize(
    ("year", "count"),
    [
        (1595, 1),
        (1595.0, 1),
        ((1595, 1604), 2),
        (range(1595, 1604), 1),
        ((1600, None), 1),
        ([1595, 1604], 2),
        (None, 1),
    ],
)
def test_conditions(plays, year, count):
    assert len(plays.search("crown", word=True, where={"year": year})) == count


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("tequyla", "from p in //person select row[name[p/persName.value()]]"),
        ("xcerpt", "desc person{{ persName{ N } }}"),
        (
            "xmas",
            'CONSTRUCT [<row> <name>$N</> </>] WHERE //<person> <persName>$N</> </> IN "play.xml"',
        ),
        ("cduce", "select <row>[<name>n] from <persName>n in //person/persName"),
    ],
)
def test_each_language_gives_rows(samples, lang, text):
    frame = samples.query(text, lang=lang).to_pandas()
    assert list(frame.iloc[:, 0]) == ["Maud", "Wren", "Tobit", "Edmund"]


def test_a_query_gives_matches_or_values(samples):
    points = samples.query('//l contains $"moths"$')
    assert points.to_pandas().equals(samples.search("moths", word=True).to_pandas())
    assert "moths" in points.explain() and "matchpoint" in points.result_type()
    assert list(samples.query("count(//person)").to_pandas().text) == ["4"]


def test_a_page_of_a_query_does_not_run_the_rest(samples):
    billions = samples.query(
        "from a in //*, b in //*, c in //*, d in //* select concat(a/@n, d/@n, b/@n, c/@n)"
    )
    assert billions[0].kind == "value"
    assert len(billions[5:8]) == 3


def test_tokens(tmp_path):
    (tmp_path / "w.xml").write_text(
        '<TEI><text><body><p><w lemma="go" pos="V">went</w> <w lemma="far" pos="ADV">far</w>'
        "</p></body></text></TEI>"
    )
    corpus = tequyla.index(tmp_path / "w.xml", into=tmp_path / "index")
    found = corpus.search('[lemma="go"] []', cqp=True, show="pos")
    assert found[0].tagged == "went/V far/ADV"
    assert found.to_pandas().iloc[0].to_dict() == dict(found[0])
    assert "lemma" in found.explain()
    with pytest.raises(tequyla.RequestError, match="`cqp` or `lemma`"):
        corpus.search("went").explain()


def test_passages_and_sources(plays):
    found = plays.search("crown", where={"year": 1604})[0]
    (passage,) = plays.passages(found.document, found.start, found.end)
    assert passage.text[slice(*passage.marked)] == "crown"
    assert plays.source(found.document, found.start, found.end) == "crown"
    assert plays.source("late.xml") == Path("texts/late.xml").read_bytes()
    best = plays.rank("löve crown")[0]
    assert [best.text[start:end] for start, end in best.highlights] == ["löve", "crown"]


def test_what_is_said_of_the_corpus(samples):
    assert samples.stats().documents == 4
    assert [row.name for row in samples.schema("sp")] == ["sp"]
    assert samples.validate().valid == 1


def test_a_notebook_gets_escaped_text(plays):
    for result in (plays.search("crown"), plays.passages("undated.xml"), plays.query("//l")):
        html = result._repr_html_()
        assert "script" in html and "<script>" not in html
    assert "[crown] for love" in repr(plays.search("crown"))


def test_a_frame_of_many_batches_keeps_its_rows_together(tmp_path, storage):
    # Notes and years come only in some batches, and a query's matches take two rounds.
    write_play(tmp_path / "t/a.xml", None, *["la " * 50] * 700)
    write_play(tmp_path / "t/b.xml", 1600, "so<note>la</note>", *["la " * 50] * 700)
    write_play(tmp_path / "t/c.xml", None, *["la " * 50] * 100)
    corpus = tequyla.index(tmp_path / "t", into=tmp_path / "index")
    found = corpus.search("la", word=True, fields="year")
    frame = found.to_pandas()
    assert list(frame.start) == [match.start for match in found]
    assert list(frame.note.dropna().index) == [35_000]
    assert list(frame.year.dropna().index) == list(range(35_000, 70_001))
    assert corpus.query('//l contains $"la"$', fields="year").to_pandas().equals(frame)


def test_the_numbers_of_a_query_are_numbers(samples):
    items = samples.query('(count(//person), 2.5, "4")')
    assert [(item.text, item.number) for item in items] == [("4", 4), ("2.5", 2.5), ("4", None)]
    assert samples.query("from p in //person select 2").to_pandas().number.sum() == 8


def test_a_search_offers_looser_ones_in_the_words_of_python(plays):
    nothing = plays.search("lòve", word=True)
    assert repr(nothing) == "0 matches\n4 if accents are ignored (ignore_accents=True)"
    assert "ignore_accents=True" in nothing._repr_html_()


def test_stop_words_from_a_file(plays):
    Path("stop.txt").write_bytes("a  # the article\r\nthe\r\n".encode("utf-16"))
    kept = plays.freq(stop_words=Path("stop.txt"), stop_word="crown")
    assert list(kept) == list(plays.freq(stop_word=["a", "the", "crown"])) != list(plays.freq())
    with pytest.raises(tequyla.StorageError, match="the words themselves"):
        plays.freq(stop_words=["a", "the"])
    Path("empty.txt").write_text("# nothing")
    with pytest.raises(tequyla.RequestError, match="empty.txt: the list has no words"):
        plays.freq(stop_words="empty.txt")


def test_a_concordance_labels_notes_and_readings_and_a_slice_claims_no_total(samples):
    assert repr(samples.search("tam leviter")).startswith("De ponte 1.1, p. 1 [B]: ")
    assert "p. 1 [note]</bdi>" in samples.search("never named")._repr_html_()
    found = samples.search("e")
    assert repr(found).split("\n")[20] == f"The first 20 of {len(found):,} matches"
    assert repr(found[:1]).endswith("\n1 row")


def test_hebrew_runs_from_right_to_left(tmp_path):
    write_play(tmp_path / "t/a.xml", None, "אחת שתים שלוש")
    html = tequyla.index(tmp_path / "t", into=tmp_path / "index").search("שתים")._repr_html_()
    assert html.index("שלוש") < html.index("שתים") < html.index("אחת")
