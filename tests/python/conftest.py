import pytest


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(request, tmp_path, monkeypatch):
    """With the examples at hand, as the docs have them."""
    (tmp_path / "examples").symlink_to(request.config.rootpath / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
