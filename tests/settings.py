"""The product's settings, pointed away from any real department."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="watchdesk-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "WATCHDESK_URL"):
    os.environ.pop(_name, None)
os.environ["WATCHDESK_DATA_DIR"] = _folder
if os.environ.get("TEST_DATABASE") == "postgresql":
    os.environ["DATABASE_URL"] = os.environ["TEST_POSTGRES_URL"]

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that threads get connections of their own, as they do in the server.
    DATABASES["default"]["TEST"] = {"NAME": os.path.join(_folder, "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # otherwise every test client scans the static files
BOARD_RENDERED_EVERY = BOARD_VIEWER_CHECKED_EVERY = 0  # the tests of real servers keep the real ones
