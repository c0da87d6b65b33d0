"""Whatever a user gives as a network or a table, in the form in which the library's readers take it.

Nothing here knows what a column means, so a DataFrame or a graph is read exactly as a file would be.
"""

import json
import os
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any

from . import _core
from ._errors import ArgumentError, InputError, LimitError, MissingFileError
from ._texts import is_from, text_of

_ROW_LABELS = "row index"  # the reader takes this column as the links' ids, if no other has any

Names = dict[str, Hashable]  # the user's own objects, by the ids that the library knows


@dataclass(repr=False, eq=False)
class Source:
    """A copy, so it stays the same whatever becomes of the original. A table has `columns`, and all else `content`."""

    name: str
    content: bytes = b""
    columns: list[tuple[str, Any]] | None = None  # each a list or a NumPy array
    is_held: bool = True  # it is no file
    path: str = ""
    nodes: Names = field(default_factory=dict)
    links: Names = field(default_factory=dict)
    has_fractions: bool = False
    lacks_directions: bool = False  # it does not keep the order of a link's ends
    twin: str = ""  # a node whose text is not its id, so that no table can name it
    is_numbered: bool = False  # its rows have no labels but their numbers
    notices: list[str] = field(default_factory=list)

    def row_numbers(self) -> list[int]:
        return list(range(len(self.columns[0][1]))) if self.columns else []

    def open(self, needs_ids: bool) -> tuple[bytes, bool]:
        if self.columns is None:
            return self.content, self.is_held
        columns = self.columns + ([(_ROW_LABELS, self.row_numbers())] if needs_ids and self.is_numbered else [])
        return _core.table_text([name for name, _ in columns], [as_list(cells) for _, cells in columns], text_of), True


def as_list(cells: Any) -> list[Any]:
    return cells if isinstance(cells, list) else list(cells.tolist())


def source_of(given: Any, role: str) -> Source:
    """`role` is "links", or the keyword that it was given for."""
    if isinstance(given, (str, bytes, os.PathLike)):
        return _from_path(os.fsdecode(given))
    if is_from("networkx", "Graph", given):
        return _from_graph(given)
    if is_from("pandas", "Series", given):
        given = given.to_frame(given.name if given.name is not None else "values")
    if is_from("pandas", "DataFrame", given):
        return _from_frame(given, role)
    if is_from("numpy", "ndarray", given):
        return _from_array(given, role)
    if hasattr(given, "to_pandas"):
        return _from_frame(given.to_pandas(), role)
    if hasattr(given, "read"):
        return _from_stream(given, str(getattr(given, "name", f"<{role}>")))
    if type(given).__module__.startswith("scipy.sparse"):
        raise ArgumentError(f"<{role}>: give a sparse matrix to networkx.from_scipy_sparse_array first")
    is_view = type(given).__module__ == "networkx.classes.reportviews"
    if is_view and type(given).__name__ not in ("EdgeView", "EdgeDataView"):
        raise ArgumentError(f"<{role}>: give the graph itself, and not its {type(given).__name__}, which loses directions and keys")
    if isinstance(given, Mapping) and not is_view:
        return _from_columns(given, role)
    if isinstance(given, Iterable):
        return _from_rows(list(given), role)
    raise ArgumentError(f"the {role} must be a path, a NetworkX graph, a DataFrame, an array or a list, not {type(given).__name__}")


def _from_path(path: str) -> Source:
    name = path.encode(errors="replace").decode()
    try:
        with open(path, "rb") as file:
            _require_size(os.fstat(file.fileno()).st_size, name)
            source = _from_stream(file, name)
    except OSError as problem:
        raise (MissingFileError if isinstance(problem, FileNotFoundError) else InputError)(f"{name}: {problem.strerror}") from None
    source.path = os.path.abspath(path)
    return source


def _from_stream(file: Any, name: str) -> Source:
    content = bytearray()
    while part := file.read(1 << 20):
        content += part.encode() if isinstance(part, str) else part
        _require_size(len(content), name)
    return Source(name, bytes(content), is_held=False)


def _require_size(size: int, name: str) -> None:
    if size > _core.max_file_bytes:
        raise LimitError(f"{name}: the file is over the limit of {_core.max_file_bytes} bytes")


def _table(role: str, columns: list[tuple[str, Any]]) -> Source:
    objects = (cells for _, cells in columns if isinstance(cells, list) or cells.dtype.kind == "O")
    return Source(f"<{role}>", columns=columns, has_fractions=any(Fraction in set(map(type, cells)) for cells in objects),
                  is_numbered=role == "links" and bool(columns) and _ROW_LABELS not in dict(columns))


def _cells_of(column: Any) -> Any:
    """Of a Series, an Index or an array."""
    if column.dtype.kind in "mM":
        return list(column)
    if not is_from("numpy", "dtype", column.dtype):
        return _cells_of(column.astype(column.dtype.numpy_dtype)) if column.dtype.kind == "f" else column.tolist()
    cells = column.to_numpy(copy=True) if hasattr(column, "to_numpy") else column.copy()
    is_rounded_otherwise = cells.dtype.kind == "f" and cells.dtype.itemsize != 8
    return cells.astype(str).astype(float) if is_rounded_otherwise else cells


def _from_frame(frame: Any, role: str) -> Source:
    columns = [(str(name), _cells_of(cells)) for name, cells in frame.items()]
    if list(frame.columns) == list(range(len(columns))) and role != "nodes":
        return _from_unnamed([cells for _, cells in columns], role)
    index = frame.index
    if None not in index.names and (role != "nodes" or index.nlevels == 1):
        levels = [(str(name), _cells_of(index.get_level_values(i))) for i, name in enumerate(index.names) if name not in frame.columns]
        return _table(role, levels + columns)
    if role == "nodes":
        columns.insert(0, ("", _cells_of(index.to_flat_index())))
    elif role == "links" and not (is_from("pandas", "RangeIndex", index) and (index.start, index.step) == (0, 1)):
        columns.append((_ROW_LABELS, _cells_of(index.to_flat_index())))
    return _table(role, columns)


def _from_array(array: Any, role: str) -> Source:
    if array.dtype.names and array.ndim == 1:
        return _table(role, [(name, _cells_of(array[name])) for name in array.dtype.names])
    if array.ndim != 2:
        raise InputError(f"<{role}>: an array has a row for each link, but its shape is {array.shape}")
    if array.shape[1] > 3:
        _refuse_width(array.shape[1], role)
    return _from_unnamed([_cells_of(column) for column in getattr(array, "A", array).T], role)  # a matrix has no flat columns


def _from_unnamed(columns: list[Any], role: str) -> Source:
    """As in an edge list, a third column is the probability of working."""
    if len(columns) not in (2, 3):
        _refuse_width(len(columns), role)
    source = _table(role, list(zip(("source", "target", "demand" if role == "demands" else "up"), columns)))
    size = len(columns)
    if size == 3 and role != "demands" and set(map(type, as_list(columns[2]))) == {int}:
        source.notices.append(f"<{role}>: the third values are whole numbers, as keys or weights would be, but are read as probabilities")
    if len(columns[0]) == size and all(text_of(columns[i][i]) == "0" for i in range(size)):
        source.notices.append(f"<{role}>: the rows may be an adjacency matrix, but are read as links; "
                              "networkx.from_numpy_array gives the other reading")
    return source


def _refuse_width(width: int, role: str) -> None:
    raise InputError(f"<{role}>: a row without names holds a link's two ends and perhaps its probability of working, not {width} "
                     "values; transpose an array of two rows, and give an adjacency matrix to networkx.from_numpy_array")


def _from_columns(table: Mapping[Any, Any], role: str) -> Source:
    if any(isinstance(cells, (str, Mapping)) or not isinstance(cells, Iterable) for cells in table.values()):
        raise ArgumentError(f"<{role}>: a dictionary has a list of values for each column, as in {{'id': [...], 'demand': [...]}}")
    columns = [(str(name), _cells_of(cells) if hasattr(cells, "dtype") else list(cells)) for name, cells in table.items()]
    if len({len(cells) for _, cells in columns}) > 1:
        raise InputError(f"<{role}>: the columns differ in length")
    return _table(role, columns)


def _from_rows(rows: list[Any], role: str) -> Source:
    """Dictionaries, or tuples of the two ends and perhaps a probability or a dictionary."""
    kinds = set(map(type, rows))
    if not rows:
        raise InputError(f"<{role}>: there are no rows")
    if all(issubclass(kind, Mapping) for kind in kinds):
        return _table(role, _columns_of(rows))
    if any(issubclass(kind, (str, bytes, Mapping)) or not hasattr(kind, "__len__") for kind in kinds) or len(set(map(len, rows))) > 1:
        raise ArgumentError(f"<{role}>: every row must be like (u, v), or every one like (u, v, up), or every one a dictionary")
    columns = [list(cells) for cells in zip(*rows)]
    if hasattr(rows[0], "_fields"):
        return _table(role, list(zip(rows[0]._fields, columns)))
    if len(columns) == 3 and all(isinstance(cell, Mapping) for cell in columns[2]):
        return _table(role, [("source", columns[0]), ("target", columns[1]), *_columns_of(columns[2])])
    return _from_unnamed(columns, role)


def _columns_of(rows: Sequence[Mapping[Any, Any]]) -> list[tuple[str, Any]]:
    return [(str(name), [row.get(name) for row in rows]) for name in dict.fromkeys(chain.from_iterable(rows))]


def _is_unicode(text: str) -> bool:
    return text.isascii() or text.encode(errors="replace").decode() == text


def _ids_for(objects: Sequence[Hashable]) -> list[str]:
    """Each one's text, but for those which that would not tell apart, such as 1 and "1"."""
    ids = list(map(text_of, objects))
    counts = Counter(ids)
    for i, text in enumerate(ids):
        if counts[text] > 1 or text != text.strip() or not text or "\0" in text or not _is_unicode(text):
            ids[i] = f"{text!r} ({type(objects[i]).__name__}, number {i})"
    return ids


def from_items(name: str, nodes: Mapping[Hashable, Mapping[Any, Any]], links: Iterable[tuple[Hashable, Hashable, Mapping[Any, Any]]],
               link_names: list[Hashable] | None = None, graph: Mapping[str, Any] = {}) -> Source:
    """Nodes and links with their attributes, as node-link JSON. `graph` has the members of that beside them."""
    source = Source(name)

    def cell(value: Any) -> Any:
        if type(value) in (str, int, bool):
            return value
        source.has_fractions = source.has_fractions or isinstance(value, Fraction)
        is_list = isinstance(value, (list, tuple, set, frozenset)) or (is_from("numpy", "ndarray", value) and value.ndim > 0)
        return [text_of(item) for item in value] if is_list else None if isinstance(value, dict) else text_of(value)

    def item(keys: dict[str, str], attributes: Mapping[Any, Any]) -> dict[str, Any]:
        return {**keys, **{f"own {name}" if name in keys else str(name): cell(value) for name, value in attributes.items()}}

    id_of = dict(zip(nodes, _ids_for(list(nodes))))
    source.nodes = {text: node for node, text in id_of.items()}
    source.twin = next((text for text, node in source.nodes.items() if text.endswith(")") and text != text_of(node)), "")
    items = []
    for u, v, attributes in links:
        items.append(item({"source": id_of[u], "target": id_of[v]}, attributes))
        source.links.update({text_of(attributes[key]): attributes[key] for key in ("name", "id") if key in attributes})
    if link_names is not None:
        source.links = dict(zip(_ids_for(link_names), link_names))
        for link, text in zip(items, source.links):
            link["id"] = text
    whole = {**graph, "nodes": [item({"id": id_of[node]}, attributes) for node, attributes in nodes.items()], "links": items}
    source.content = json.dumps(whole, ensure_ascii=False).encode(errors="replace")
    return source


def _from_graph(graph: Any) -> Source:
    names = _link_names(list(graph.edges(keys=True, data=True))) if graph.is_multigraph() else None
    source = from_items("<graph>", dict(graph.nodes(data=True)), graph.edges(data=True), names,
                        {"directed": graph.is_directed(), "graph": {"name": text_of(graph.name)}})
    source.lacks_directions = not graph.is_directed()
    return source


def _link_names(edges: list[Any]) -> list[Hashable] | None:
    """A multigraph's keys if they all differ, and else its edges' (u, v, key); None where attributes name the links."""
    if any("id" in edge[3] for edge in edges):
        return None
    if len({edge[2] for edge in edges}) == len(edges):
        return [edge[2] for edge in edges]
    return None if all("name" in edge[3] for edge in edges) else [edge[:3] for edge in edges]
