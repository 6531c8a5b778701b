from django.db import models
from django.utils import timezone


class Receipt(models.Model):
    """A request that is being done, or has been. Of several alike that arrive at once, one makes this row."""

    id = models.CharField(max_length=64, primary_key=True)  # a hash of its sender and its token or key
    request_sha256 = models.CharField(max_length=64)
    answer = models.BinaryField(null=True)  # encrypted, since it may show a secret that is kept nowhere else
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.id
