import pytest

from reliacore.kernels import declare, disk
from reliacore.kernels.interpreter import compiled_only


def successor(value):
    return value + 1


def flipped(content):
    return (
        content[: len(content) // 2]
        + bytes(~each & 255 for each in content[len(content) // 2 :][:9])
        + content[len(content) // 2 + 9 :]
    )


DAMAGE = {
    "emptied": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "overwritten": lambda content: b"not a pickle" * 99,
    "a few bits flipped": flipped,
}


def is_compiled_anew():
    """As at a new start."""
    kernel = declare.kernel(successor)
    with compiled_only():
        assert kernel(1) == 2
    return bool(kernel.stats.cache_misses)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_afresh_and_replaced(monkeypatch, tmp_path, suffix, damage):
    monkeypatch.setattr(declare, "cache_folder", lambda: tmp_path)
    assert is_compiled_anew() and not is_compiled_anew()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert is_compiled_anew() and not is_compiled_anew()


def test_code_on_disk_loads_without_starting_the_compiler(monkeypatch, tmp_path):
    monkeypatch.setattr(declare, "cache_folder", lambda: tmp_path)
    assert is_compiled_anew()
    monkeypatch.delattr("numba.core.base.BaseContext.refresh")
    assert not is_compiled_anew()


def test_kernels_work_where_nothing_is_writable(monkeypatch, tmp_path):
    (tmp_path / "a file").touch()
    monkeypatch.setattr(disk, "_cache_roots", lambda: [tmp_path / "a file" / "below"])
    monkeypatch.setattr(declare, "cache_folder", disk.cache_folder.__wrapped__)
    assert declare.cache_folder() is None
    assert is_compiled_anew() and is_compiled_anew()
