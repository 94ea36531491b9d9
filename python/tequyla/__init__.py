"""Search and count in literary XML.

corpus = tequyla.index("texts/")
found = corpus.search("crown", word=True, within="sp")
len(found), found[0].citation, found.to_pandas()
"""

from . import _native
from ._corpus import Corpus, index, open, profile, rebuild, verify
from ._errors import Error, RequestError, StorageError, TequylaWarning
from ._records import Record
from ._results import Items, Matches, Table

__version__: str = _native.version()

__all__ = [
    "Corpus",
    "Error",
    "Items",
    "Matches",
    "Record",
    "RequestError",
    "StorageError",
    "Table",
    "TequylaWarning",
    "index",
    "open",
    "profile",
    "rebuild",
    "verify",
]
