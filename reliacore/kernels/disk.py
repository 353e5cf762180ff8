"""Where compiled kernels are kept. Whatever is damaged there counts as missing."""

import hashlib
import os
import pickle
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

PACKAGE = Path(__file__).parents[1]

_HAS_KERNELS = re.compile(rb"\n@(kernel|summing_kernel|inner|inlined|intrinsic)")


class DiskCache(FunctionCache):
    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        callers_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = callers_folder
        # The folder's name stands for the sources, so a file's date need not.
        self._cache_file = _CheckedFiles(self._cache_path, self._impl.filename_base, folder.name)

    def holds(self, types: Iterable[Any], context: Any) -> bool:
        files = self._cache_file
        return os.path.exists(files._index_path) and bool(
            files.load(self._index_key(tuple(types), context.codegen()))
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import all that its compiler knows, which takes half a second. Code
        that is compiled already needs only the runtime, and a compilation imports the rest."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


class _CheckedFiles(IndexDataCacheFile):
    """Each entry carries its key and a checksum, since damaged machine code might still run."""

    def save(self, key: Any, data: Any) -> None:
        content = self._dump(data)
        with suppress(OSError):  # A full disk costs only the next start its time.
            super().save(key, (key, hashlib.sha256(content).digest(), content))

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # Unpickling can raise anything.
            own_key, checksum, content = super().load(key)
            if own_key == key and checksum == hashlib.sha256(content).digest():
                return pickle.loads(content)
        return None

    def _load_index(self) -> dict[Any, str]:
        with suppress(Exception):
            index = super()._load_index()
            if all(name == self._data_name(int(name.split(".")[-2])) for name in index.values()):
                return index
        return {}


@cache
def cache_folder() -> Path | None:
    """A writable folder named after all kernel sources; None if there is no such place.

    Numba only watches a kernel's own file, so it would go on using stale code after a change
    to a helper in another one.
    """
    sources = (path.read_bytes() for path in sorted(PACKAGE.rglob("*.py")))
    version = hashlib.sha256(b"".join(text for text in sources if _HAS_KERNELS.search(text)))
    for root in _cache_roots():
        folder = root / f"kernels-{version.hexdigest()[:12]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        if root.parent == PACKAGE:  # Elsewhere, another installation may use the others.
            for outdated in set(root.glob("kernels-*")) - {folder}:
                shutil.rmtree(outdated, ignore_errors=True)
        return folder
    return None


def _cache_roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute()
    yield PACKAGE / "__pycache__"
    home = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
    if os.path.isabs(base := home or os.path.expanduser("~/.cache")):
        yield Path(base, "reliacore")
