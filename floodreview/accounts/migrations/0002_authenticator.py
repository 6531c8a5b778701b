from typing import Any

from cryptography.hazmat.primitives.serialization import load_pem_private_key
from django.conf import settings
from django.db import migrations

from floodreview.accounts.second_factor import hashed
from floodreview.records import keyring


def protect(apps: Any, editor: Any) -> None:
    """Authenticator keys and recovery codes were stored in the clear."""
    devices = apps.get_model("otp_totp", "TOTPDevice").objects.all()
    signing_key = apps.get_model("reports", "SigningKey").objects.last()
    if devices and signing_key:  # With a mistaken secret key, this would lock their owners out for good.
        try:
            load_pem_private_key(signing_key.private_key_pem.encode(), settings.SECRET_KEY.encode())
        except ValueError:
            raise keyring.WrongSecretError from None
    if editor.connection.vendor == "sqlite":
        editor.connection.cursor().execute("PRAGMA secure_delete = ON")  # or the old values stay in the file
    for device in devices:
        device.key = keyring.encrypt(bytes.fromhex(device.key))
        device.save(update_fields=["key"])
    for code in apps.get_model("otp_static", "StaticToken").objects.all():
        code.token = hashed(code.token)
        code.save(update_fields=["token"])


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("otp_static", "0003_add_timestamps"),
        ("otp_totp", "0003_add_timestamps"),
        ("reports", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Authenticator",
            fields=[],
            options={"proxy": True, "indexes": [], "constraints": []},
            bases=("otp_totp.totpdevice",),
        ),
        migrations.RunPython(protect),
    ]
