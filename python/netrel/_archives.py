"""Opens what the program opens with libarchive."""

import bz2
import gzip
import lzma
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO

_INFLATERS: dict[bytes, Callable[[BytesIO], object]] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ": lzma.open, b"BZh": bz2.open}


def files_in(content: bytes) -> Iterator[tuple[str, Callable[[], object]]]:
    """Each file's name, and a function that opens it. One compressed stream is a file without a name."""
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(BytesIO(content))
        yield from ((entry.filename, partial(archive.open, entry)) for entry in archive.infolist() if not entry.is_dir())
        return
    start = next((start for start in _INFLATERS if content.startswith(start)), b"")
    if not start:
        raise ValueError("it is not zip, gzip, xz or bzip2")
    try:
        bundle = tarfile.open(fileobj=BytesIO(content), errors="replace")
    except tarfile.ReadError:
        yield "", lambda: _INFLATERS[start](BytesIO(content))
    else:
        yield from ((member.name, partial(bundle.extractfile, member)) for member in bundle if member.isfile())
