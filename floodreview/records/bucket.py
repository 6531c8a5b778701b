"""Files in an S3 bucket, on any compatible store and with the fewest rights."""

from typing import Any

from botocore.config import Config  # type: ignore[import-untyped]
from botocore.exceptions import ClientError  # type: ignore[import-untyped]
from django.core.files import File
from storages.backends.s3 import S3Storage

from hydraulics.core.errors import InputError

_PROBE = "access-check"


class Bucket(S3Storage):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # Some stores refuse the checksums that boto3 adds unasked. The ledger has its own hash of each record's file.
        needed = Config(request_checksum_calculation="when_required", response_checksum_validation="when_required")
        self.client_config: Config = self.client_config.merge(needed)

    def exists(self, name: str) -> bool:
        try:
            return super().exists(name)
        except ClientError as error:
            self._require_missing(error)
            return False

    def _open(self, name: str, mode: str = "rb") -> File:
        try:
            return super()._open(name, mode)
        except ClientError as error:
            self._require_missing(error)
            raise FileNotFoundError(name) from None

    def _require_missing(self, error: ClientError) -> None:
        """Without ListBucket a missing file answers 403, but so do wrong keys. A file known to be there tells which."""
        if not _is_forbidden(error):
            raise error
        probe = self.bucket.Object(_PROBE)
        try:
            probe.load()
        except ClientError:
            try:
                probe.put(Body=b"FloodReview reads this file to tell a missing file from a refusal.\n")
                probe.load()
            except ClientError as refusal:
                if not _is_forbidden(refusal):
                    raise
                raise InputError(
                    "The file store refuses this server. Its operator must check AWS_ACCESS_KEY_ID, "
                    "AWS_SECRET_ACCESS_KEY and the bucket's policy."
                ) from None


def _is_forbidden(error: ClientError) -> bool:
    return error.response["ResponseMetadata"]["HTTPStatusCode"] == 403
