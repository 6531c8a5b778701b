"""Settings. What an operator may change comes from the environment; docs/operations.md lists it."""

import datetime
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import environ
from django.core.exceptions import ImproperlyConfigured

from floodreview.api import settings as api
from floodreview.home import SECRET_FILE, home
from hydraulics.core.errors import InputError

env = environ.Env()


def _read(name: str, parse: Callable[[str], Any], wanted: str, default: str = "") -> Any:
    """A parser's own error may quote the value, and with it a password, so none is passed on."""
    text = env.str(name, "").strip() or default
    try:
        return parse(text) if text else ""
    except (ValueError, LookupError, OSError, ImproperlyConfigured):
        hint = " In a password, write / ? # @ % as %2F %3F %23 %40 %25." * ("PASSWORD" in wanted)
        raise InputError(f"{name} must be {wanted}.{hint}") from None


def _url(text: str, *schemes: str) -> str:
    """Refuses an @ after the host: a password was cut short, and its rest would be printed as a host or a name."""
    parts = re.fullmatch(r"([\w+.-]+)://([^/?#]*)(.*)", text)
    if not parts or parts[1].lower() not in schemes or (parts[2] and re.match(r"(?!/[^?@]*\?\w+=).*@", parts[3])):
        raise ValueError
    return text


def _host_url(text: str, *schemes: str) -> str:
    parts = urlsplit(_url(text, *schemes))
    if not parts.hostname or parts.port == 0:
        raise ValueError
    return text


def _web_url(text: str) -> str:
    if urlsplit(text).password is not None:  # It is printed in logs and pages.
        raise ValueError
    return _host_url(text, "http", "https").rstrip("/")


def _database_url(text: str) -> dict[str, Any]:
    _url(text.replace("#", ""), *env.DB_SCHEMES)  # This parser copes with a # in a password.
    return env.db_url_config(text)


def _email_url(text: str) -> dict[str, Any]:
    return env.email_url_config(_url(text, *env.EMAIL_SCHEMES))


HOME = home()
_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

_secret = HOME / SECRET_FILE
SECRET_KEY = env.str("FLOODREVIEW_SECRET_KEY", "") or (_secret.read_text().strip() if _secret.exists() else "")
DEBUG = env.bool("FLOODREVIEW_DEBUG", False)

SITE_URL = _read("FLOODREVIEW_URL", _web_url, "https://HOST or http://HOST:PORT", "http://127.0.0.1:8000")
_site = urlsplit(SITE_URL)
ALLOWED_HOSTS = [_site.hostname or "localhost", "localhost", "127.0.0.1", "[::1]"]
CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"]
IS_PUBLIC = _site.scheme == "https"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = IS_PUBLIC
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = IS_PUBLIC
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if IS_PUBLIC else 0
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
# How many proxies stand in front. Only then are the headers that they add believed.
PROXIES = _read("FLOODREVIEW_PROXIES", int, "a whole number", "1" if IS_PUBLIC else "0")
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None

# Map tiles, such as https://tiles.example.gov/{z}/{x}/{y}.png, for each community that chooses no others.
BASE_MAP_URL = env.str("FLOODREVIEW_BASE_MAP_URL", "")
BASE_MAP_CREDIT = env.str("FLOODREVIEW_BASE_MAP_CREDIT", "")
LOOKUP_RATE = _read("FLOODREVIEW_LOOKUP_RATE", int, "a whole number", "30")  # in a minute, from one client's address
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # a map's page adds the host of its base map
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

INSTALLED_APPS = [
    "floodreview.ui",
    "floodreview.records",
    "floodreview.accounts",
    "floodreview.communities",
    "floodreview.parcels",
    "floodreview.terrain",
    "floodreview.jobs",
    "floodreview.studies",
    "floodreview.floodplains",
    "floodreview.reports",
    "floodreview.reviews",
    "floodreview.audits",
    "floodreview.permits",
    "floodreview.lookups",
    "floodreview.api",
    "floodreview.repeats",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "csp",
    "django_filters",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "floodreview.communities.base_maps.tiles_are_allowed",
    "floodreview.middleware.requests_are_bounded",
    "floodreview.middleware.files_are_downloads",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
    "floodreview.accounts.gate.Gate",
    "floodreview.repeats.middleware.repeats_are_done_once",
    "floodreview.studies.conflicts.EditGuard",  # last, since it may call the view itself
]
ROOT_URLCONF = "floodreview.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["floodreview.ui.templatetags.figures", "django.templatetags.static"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "floodreview.ui.rendering.Renderer"

_database: dict[str, Any] = _read("DATABASE_URL", _database_url, "postgres://USER:PASSWORD@HOST/NAME") or {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": HOME / "floodreview.sqlite3",
}
if _database.get("ENGINE") == "django.db.backends.sqlite3":
    # IMMEDIATE takes the write lock at the start, which is SQLite's stand-in for a row lock.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
else:
    _database = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True} | _database
    # Every query here is short: starting a parallel worker or a compiler costs more than it saves.
    _planner = "-c jit=off -c max_parallel_workers_per_gather=0 -c random_page_cost=1.1"
    _database["OPTIONS"] = {"options": _planner, "connect_timeout": 10} | _database.get("OPTIONS", {})
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

JOB_SECONDS = _read("FLOODREVIEW_JOB_SECONDS", float, "a number", "900")  # a job that runs longer is stopped
# A worker silent this long is taken for dead.
JOB_SILENCE_SECONDS = _read("FLOODREVIEW_JOB_SILENCE_SECONDS", float, "a number", "30")
JOBS_INLINE = False  # tests run a job in the request that starts it
# With a broker, Celery hands jobs to workers. "SECRET" in the name keeps its password off the debug page.
SECRET_BROKER_URL = _read(
    "FLOODREVIEW_BROKER_URL", lambda text: _host_url(text, "redis", "rediss"), "redis://:PASSWORD@HOST:6379/0"
)

MEDIA_ROOT = HOME / "files"  # never served from there: a view checks who asks, and sends the file
_files: dict[str, Any] = {"BACKEND": "django.core.files.storage.FileSystemStorage"}
if _bucket := env.str("FLOODREVIEW_S3_BUCKET", ""):
    _files = {
        "BACKEND": "floodreview.records.bucket.Bucket",
        "OPTIONS": {
            "bucket_name": _bucket,
            "endpoint_url": _read("FLOODREVIEW_S3_ENDPOINT", _web_url, "https://HOST, with no keys in it") or None,
            "file_overwrite": False,
            "max_memory_size": 10_000_000,
        },
    }
STORAGES = {"default": _files, "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}}
MOST_REQUEST_BYTES = 500_000_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 25_000_000  # a whole reach can be pasted
DATA_UPLOAD_MAX_NUMBER_FILES = 500

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # so that nothing has to be collected before serving

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
SESSION_COOKIE_AGE = 7 * 24 * 3600
PASSWORD_RESET_TIMEOUT = 24 * 3600
OTP_TOTP_ISSUER = "FloodReview"

AUTHENTICATION_BACKENDS = ["floodreview.accounts.throttling.ThrottledBackend"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = datetime.timedelta(minutes=15)
# Both together, so that a stranger cannot lock an official out, nor one typist a whole office.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "floodreview.accounts.throttling.account_tried"
AXES_CLIENT_IP_CALLABLE = "floodreview.accounts.throttling.client_address"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False

TIME_ZONE = _read(
    "FLOODREVIEW_TIME_ZONE", lambda name: ZoneInfo(name).key, "a zone such as America/Boise", "America/Phoenix"
)

# With no mail server nothing is sent, addresses are not confirmed, and invitations are handed over as links.
SENDS_MAIL = bool(env.str("EMAIL_URL", "").strip())
vars().update(_read("EMAIL_URL", _email_url, "smtp+tls://USER:PASSWORD@HOST:587", "dummymail://"))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("FLOODREVIEW_MAIL_FROM", "") or f"FloodReview <no-reply@{_site.hostname}>"

USE_I18N = False

REST_FRAMEWORK = api.REST_FRAMEWORK
SPECTACULAR_SETTINGS = api.SPECTACULAR_SETTINGS

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "ERROR"},
}
