"""Where Watchdesk keeps its data and its secret key."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def default_data_dir(name: str) -> Path:
    if (ROOT / "manage.py").exists():
        return ROOT / "data" / name
    return Path.home() / ".local" / "share" / "watchdesk" / name


def secret_key(folder: Path) -> str:
    """Read the folder's key, making one first if need be. Processes that start together get the same one."""
    path = folder / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
