"""Times a DataFrame of all the matches of a word, in turn with pandas reading the command's CSV.

python python/benches/frame.py INDEX the
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import pandas
import tequyla

ROUNDS = 7


def main(folder: str, word: str) -> None:
    corpus = tequyla.open(folder, progress=False)
    command = Path(sys.executable).with_name("tequyla")

    def through_csv() -> pandas.DataFrame:
        line = [str(command), "search", "--index", folder, "--word", word, "--format", "csv"]
        with subprocess.Popen(line, stdout=subprocess.PIPE) as export:
            assert export.stdout is not None
            return pandas.read_csv(export.stdout, low_memory=False)

    ways: dict[str, Callable[[], pandas.DataFrame]] = {
        "`to_pandas()`": lambda: corpus.search(word, word=True).to_pandas(),
        "With two fields": lambda: corpus.search(word, word=True, fields="author,year").to_pandas(),
        "Of a query": lambda: corpus.query(f'collection() contains $"{word}"$').to_pandas(),
        "`read_csv` of the command's output": through_csv,
    }
    seconds: dict[str, list[float]] = {way: [] for way in ways}
    for _ in range(ROUNDS):
        for way, make in ways.items():
            started = time.perf_counter()
            frame = make()
            seconds[way].append((time.perf_counter() - started) * 1e6 / len(frame))
            del frame

    print("| seconds for a million matches | median | range | over the first |")
    print("| --- | --- | --- | --- |")
    first = statistics.median(next(iter(seconds.values())))
    for way, times in seconds.items():
        median, span = statistics.median(times), f"{min(times):.1f} to {max(times):.1f}"
        print(f"| {way} | {median:.1f} | {span} | {median / first:.1f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
