import tempfile
from pathlib import Path

from floodreview.settings import *  # noqa: F403

SECRET_KEY = "for-tests-only-" * 4
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
JOBS_INLINE = True
_files = tempfile.TemporaryDirectory(prefix="floodreview-tests-")
HOME = Path(_files.name)
MEDIA_ROOT = str(HOME / "files")
if "sqlite" in DATABASES["default"]["ENGINE"]:  # noqa: F405
    # A file, so that a test can share it with real processes.
    DATABASES["default"]["TEST"] = {"NAME": str(HOME / "floodreview.sqlite3")}  # noqa: F405
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"  # noqa: F405
# Whatever the developer's environment names, only DATABASE_URL is used.
STORAGES = STORAGES | {"default": {"BACKEND": "django.core.files.storage.FileSystemStorage"}}  # noqa: F405
SECRET_BROKER_URL = ""
SENDS_MAIL = IS_PUBLIC = SECURE_SSL_REDIRECT = False
