"""Reads Parquet files, in which a column that is not used may be of any type."""

import hashlib
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from analysis.inputs.reading.error_cells import UNREADABLE
from analysis.inputs.reading.formats.sheet import Sheet, cell_text, too_much_text
from analysis.inputs.validation.limits import MOST_COLUMNS, Limits, too_large

_LONGEST_TEXT = 200
_NOT_TEXT = re.compile("[\x00-\x08\ud800-\udfff]")
"""Control codes, and the bytes that are not UTF-8."""
_BATCH_ROWS = 20_000


def read_parquet(raw: bytes, name: str, limits: Limits) -> list[Sheet]:
    """Return the file's one table, having first checked its size from its metadata.

    A column of lists, maps or records is not unpacked. Its cells are `UNREADABLE`.
    """
    import pyarrow as pa
    import pyarrow.parquet as pq

    shape = pq.read_metadata(pa.BufferReader(raw))
    schema = shape.schema.to_arrow_schema()
    if shape.num_rows > limits.rows or len(schema) > MOST_COLUMNS:
        raise too_large(name, f"{limits.rows:,} rows and {MOST_COLUMNS:,} columns")
    if shape.num_rows * len(schema) > limits.cells:
        raise too_large(name, f"{limits.cells:,} cells")
    plain = [x.name for x in schema if not pa.types.is_nested(_stored_type(x.type))]
    groups = [shape.row_group(place) for place in range(shape.num_row_groups)]
    if sum(group.total_byte_size for group in groups) > 5 * limits.size:
        raise too_much_text(name, limits)
    # As a dictionary, a long text that is repeated is held once until its rows are counted.
    texts = [x.name for x in schema if x.type in (pa.string(), pa.large_string(), pa.binary())]
    file = pq.ParquetFile(pa.BufferReader(raw), read_dictionary=texts)

    def rows() -> Iterator[Any]:
        yield schema.names
        for batch in file.iter_batches(_BATCH_ROWS, columns=plain, use_threads=False):
            read = dict(zip(batch.schema.names, map(_column_text, batch.columns), strict=True))
            filled = np.any([cells != "" for cells in read.values()], axis=0)
            unreadable = np.where(filled, UNREADABLE, "").tolist()
            yield from zip(*(read.get(x, unreadable) for x in schema.names), strict=False)

    return [Sheet(name="", hidden=False, rows=rows())]


def _stored_type(kind: Any) -> Any:
    """Return the type that holds an extension type's values, or any other type as it is."""
    return getattr(kind, "storage_type", kind)


def _column_text(column: Any) -> np.ndarray:
    """Return the text of each cell of an Arrow column, converting each distinct value once."""
    import pyarrow as pa

    if not pa.types.is_dictionary(column.type):
        try:
            column = column.dictionary_encode()
        except pa.ArrowException:  # not every type can be
            return np.array([_scalar_text(value) for value in column], dtype=object)
    words = [_scalar_text(value) for value in column.dictionary]
    words.append("")  # a null is given the code -1, which picks this
    codes = column.indices.cast(pa.int64()).fill_null(-1).to_numpy()
    return np.array(words, dtype=object)[codes]


def _scalar_text(scalar: Any) -> str:
    """Return one Arrow value as text.

    A long or binary value, such as a shape or a picture, becomes a digest that still tells it from
    the others.
    """
    try:
        value = scalar.as_py()
    except (ValueError, OverflowError, LookupError):  # such as a time beyond the year 9999
        return UNREADABLE
    if isinstance(value, bytes):
        value = value.decode(errors="surrogateescape")
    text = cell_text(value)
    if len(text) <= _LONGEST_TEXT and not _NOT_TEXT.search(text):
        return text
    digest = hashlib.sha256(text.encode(errors="surrogateescape")).hexdigest()
    return f"{_NOT_TEXT.sub('', text[:20])}… {digest[:16]}"
