"""Parquet files with a row per edge. They follow the rules of pandas tables. Nested columns are not read."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

from loopbasis.errors import InputError, shown
from loopbasis.extras import require
from loopbasis.model.edge_table import EdgeTable
from loopbasis.read.foreign_readers import refusing
from loopbasis.read.molecules import smiles
from loopbasis.read.objects.pandas import convert
from loopbasis.read.options import Context
from loopbasis.read.tables.column_names import lists_molecules, named_ends, position_of
from loopbasis.read.text.records import Record

_VALUE_BYTES = 8  # in memory, at least, though a run of equal values is stored in no space
_BATCH_ROWS = 256


def split(data: bytes, context: Context) -> Iterator[Any]:
    """The frame, or its molecules if it has a column of SMILES."""
    frame = _frame(data, context)
    if lists_molecules(frame.columns, context.reading):
        yield from smiles.split(frame.to_csv(index=False).encode(), context)
    else:
        yield frame


def parse(part: Any, context: Context) -> EdgeTable:
    if isinstance(part, Record):
        return smiles.parse(part, context)
    with refusing("Parquet"):
        return convert(part, context.reading)


def _frame(data: bytes, context: Context) -> Any:
    modules = "pyarrow", "pyarrow.parquet", "pyarrow.compute", "pandas"
    arrow, parquet, *_ = (require(module, "parquet", "reading Parquet") for module in modules)
    with refusing("Parquet"):
        opened = partial(parquet.ParquetFile, page_checksum_verification=True, pre_buffer=False)
        file = opened(arrow.BufferReader(data))
        _check_size(file.metadata, context)
        names = [field.name for field in file.schema_arrow if not arrow.types.is_nested(field.type)]
        if twice := [name for name, count in Counter(file.schema_arrow.names).items() if count > 1]:
            raise InputError(f"two columns are named {shown(twice[0])}")
        texts = [column.path for column in file.schema if column.physical_type == "BYTE_ARRAY"]
        try:  # each text is held once, however often it stands
            table = opened(arrow.BufferReader(data), read_dictionary=texts).read(names, use_threads=False)
        except (OSError, NotImplementedError):  # as for delta encodings
            table = arrow.Table.from_batches(_batches(file, names, context))
        table = table.select(names)  # the name "a.b" also fetches the field b of a column a
        if table.num_rows != (rows := file.metadata.num_rows):
            raise InputError(f"the file has {table.num_rows:,} rows, but promises {rows:,}; it is damaged")
        table.validate(full=True)
        for at, field in enumerate(table.schema):
            if (column := _plain(arrow, table.column(at))).type != field.type:
                table = table.set_column(at, field.name, column)
        frame = table.to_pandas(use_threads=False)
        _mark_nested(frame, file.schema_arrow.names, set(names), context)
        return frame


def _mark_nested(frame: Any, names: list[str], plain: set[str], context: Context) -> None:
    """An empty column stands for each, so that no other takes its position or its role."""
    if context.reading.columns:
        ends = [position_of(column, names) for column in context.reading.columns[:2]]
    else:
        pairs = named_ends(names)
        ends = list(pairs[0]) if len(pairs) == 1 else []
    for at, name in enumerate(names):
        if name not in plain:
            if at in ends:
                raise InputError(f"the column {shown(name)} holds lists or records, which are no vertices")
            frame.insert(min(at, frame.shape[1]), name, None)


def _check_size(metadata: Any, context: Context) -> None:
    """A group's columns are never asked for their sizes: if they are damaged, pyarrow ends the process."""
    width = sum(max(_VALUE_BYTES, column.length or 0) for column in metadata.schema)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    context.check_unpacked(sum(max(group.total_byte_size, width * group.num_rows, 0) for group in groups))


def _batches(file: Any, names: list[str], context: Context) -> Iterator[Any]:
    size = 0
    for batch in file.iter_batches(_BATCH_ROWS, columns=names, use_threads=False):
        size += batch.nbytes
        context.check_unpacked(size)
        yield batch


def _plain(arrow: Any, column: Any) -> Any:
    """Databases store numbers as decimals, and some store text as bytes."""
    coded = arrow.types.is_dictionary(column.type)
    kind = column.type.value_type if coded else column.type
    try:
        if arrow.types.is_decimal(kind):
            text = column.cast("string")  # whole numbers may be ids, which floats could merge
            fractions = arrow.compute.match_substring_regex(text, r"\.[0-9]*[1-9]|[1-9]E-")
            return text.cast("float64") if arrow.compute.any(fractions).as_py() else column.cast("int64")
        if arrow.types.is_binary(kind) or arrow.types.is_large_binary(kind):
            return column.cast(arrow.dictionary(arrow.int32(), arrow.string()) if coded else "large_string")
    except arrow.ArrowInvalid:
        pass  # a shape, or an id beyond int64
    return column
