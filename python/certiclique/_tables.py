"""Tables of edges: pandas, Polars, Arrow, a dict of columns, or a list of records."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from . import _arrays, _where
from ._converted import Converted, is_from
from ._native import Graph

_END_TITLES = [("source", "target"), ("from", "to")]


@dataclass
class Table:
    titles: list[Any]
    column: Callable[[int], Any]
    """A pandas Series or a list."""

    def position(self, wanted: str | int) -> int:
        """A title goes before a position, which counts from 1."""
        texts = [str(title) for title in self.titles]
        for known, text in [(texts, str(wanted)), ([text.lower() for text in texts], str(wanted).lower())]:
            if text in known and not text.isdigit():
                return known.index(text)
        if str(wanted).isdigit() and 1 <= int(wanted) <= len(texts):
            return int(wanted) - 1
        raise ValueError(f"the table has no column {wanted!r}: it has {', '.join(texts)}")


def has_end_titles(titles: Iterable[Any]) -> bool:
    known = {str(title).lower() for title in titles}
    return any(known.issuperset(pair) for pair in _END_TITLES)


def of_records(records: Sequence[Any]) -> Table:
    if not all(isinstance(record, Mapping) for record in records):
        raise TypeError("the list has both records and other values: pass one kind")
    titles = list(dict.fromkeys(chain.from_iterable(records)))
    return Table(titles, lambda at: [record.get(titles[at]) for record in records])


def of_rows(rows: Sequence[Sequence[Any]]) -> Table:
    """Each row is two ends and a `value`, or a mapping of attributes."""
    if not all(len(row) == 3 for row in rows):
        raise ValueError("`where` needs two ends and a value, or a dict of attributes, on each row")
    extras = [row[2] if isinstance(row[2], Mapping) else {"value": row[2]} for row in rows]
    return of_records(
        [
            {"source": None, "target": None} | dict(extra) | {"source": row[0], "target": row[1]}
            for row, extra in zip(rows, extras, strict=True)
        ]
    )


def _polars_column(series: Any) -> list[Any]:
    # A short float counts as the decimal that it prints as.
    is_short = str(series.dtype) == "Float32"
    return list((series.cast(str).cast(float) if is_short else series).to_list())


def _arrow_column(array: Any) -> list[Any]:
    return list((array.cast("string").cast("double") if str(array.type) == "float" else array).to_pylist())


def as_table(data: Any) -> Table | None:
    if is_from(data, "pandas", "DataFrame"):
        return Table(list(data.columns), lambda at: data.iloc[:, at])
    if is_from(data, "polars", "LazyFrame"):
        return as_table(data.collect())
    if is_from(data, "polars", "DataFrame"):
        return Table(data.columns, lambda at: _polars_column(data.to_series(at)))
    if is_from(data, "pyarrow", "Table") or is_from(data, "pyarrow", "RecordBatch"):
        return Table(data.schema.names, lambda at: _arrow_column(data.column(at)))
    if is_from(data, "numpy", "ndarray") and data.dtype.names:
        return Table(list(data.dtype.names), lambda at: data[data.dtype.names[at]].tolist())
    if isinstance(data, dict) and has_end_titles(data):
        columns = [list(column) for column in data.values()]
        if len(set(map(len, columns))) > 1:
            raise ValueError("the columns of the table differ in length")
        return Table(list(data), columns.__getitem__)
    return None


def two_columns(columns: Sequence[str | int]) -> Sequence[str | int]:
    if isinstance(columns, str) or len(columns) != 2:
        raise ValueError(f"columns must be a pair, not {columns!r}")
    return columns


def _ends(table: Table, columns: Sequence[str | int] | None) -> list[list[int]]:
    """For each end of the edges, the columns that its name is made of."""
    if columns is not None:
        is_joined = [isinstance(it, str) and it not in table.titles for it in two_columns(columns)]
        parts = [
            str(it).split("+") if joined else [it] for it, joined in zip(columns, is_joined, strict=True)
        ]
        return [[table.position(part) for part in end] for end in parts]
    titles = [str(title).lower() for title in table.titles]
    for pair in _END_TITLES:
        if all(title in titles for title in pair):
            if any(titles.count(title) > 1 for title in pair):
                raise ValueError(f"two columns of the table are `{pair[0]}`, or `{pair[1]}`: drop one")
            return [[titles.index(title)] for title in pair]
    if len(titles) != 2:
        raise ValueError(
            "the table has no columns `source` and `target`: pass columns=[a, b] with the ends of the "
            "edges, or table.to_numpy() for a matrix"
        )
    return [[0], [1]]


def _refuse_numbers_as_text(nodes: Sequence[Any]) -> None:
    texts = {node for node in nodes if isinstance(node, str)}
    for node in nodes if texts else ():
        is_whole = isinstance(node, float) and node.is_integer()
        if not isinstance(node, str) and (str(node) in texts or (is_whole and str(int(node)) in texts)):
            raise ValueError(f"the edges have {node} both as a number and as text: give both one type")


def _names(table: Table, parts: list[int]) -> Any:
    columns = [table.column(at) for at in parts]
    if any(is_from(column, "pandas", "Series") and column.isna().any() for column in columns):
        raise ValueError("an edge of the table has NaN as an end: pass table.dropna()")
    return columns[0] if len(parts) == 1 else list(zip(*columns, strict=True))


def convert(table: Table, columns: Sequence[str | int] | None, where: Sequence[str]) -> Converted:
    ends = _ends(table, columns)
    others = [at for at in range(len(table.titles)) if at not in ends[0] + ends[1]]
    sources, targets = (_names(table, parts) for parts in ends)

    def values_of(subject: str) -> Any:
        is_value = subject == "value" and len(others) == 1
        return table.column(others[0] if is_value else table.position(subject))

    passes = _where.passing(where, values_of) if where else None
    if _arrays.are_plain_numbers(sources, targets):
        graph, nodes = _arrays.from_columns(sources.to_numpy(), targets.to_numpy(), passes)
    else:
        pairs = list(zip(sources, targets, strict=True))
        positions: dict[Any, int] = {}
        graph = Graph.from_pairs(positions, pairs)
        if passes is not None:
            graph = Graph.from_pairs(positions, _where.kept(pairs, passes))
        nodes = list(positions)
        _refuse_numbers_as_text(nodes)
    ignored = [] if where else [at for at in others if str(table.titles[at]).lower() != "id"]
    return Converted(
        graph,
        nodes,
        scores=lambda: ((table.titles[at], table.column(at)) for at in ignored),
        is_guessed=columns is None,
    )


def listed_nodes(vertices: Any, nodes: Collection[Any]) -> list[Any]:
    """Of a table, that is the column with the most of `nodes`, or else `id`, `name` or the first."""
    table = as_table(vertices)
    if table is None and (isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable)):
        raise TypeError("vertices must be a list or table of nodes; it may be a path if the graph is one")
    if table is None:
        listed = vertices.to_pylist() if hasattr(vertices, "to_pylist") else list(vertices)
        if not (listed and isinstance(listed[0], Mapping)):
            return list(listed)
        table = of_records(listed)
    columns = [list(table.column(at)) for at in range(len(table.titles))]
    known = set(nodes)

    def rank(at: int) -> tuple[int, bool]:
        named = {value for value in columns[at] if getattr(value, "__hash__", None)} & known
        return len(named), str(table.titles[at]).lower() in ("id", "iid", "name")

    return columns[max(range(len(columns)), key=rank)] if columns else []
