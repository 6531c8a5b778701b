import io
from typing import IO

from django.http import FileResponse


def as_download(content: str | bytes | IO[bytes], filename: str, content_type: str | None = None) -> FileResponse:
    """A file to save. Without `content_type`, its name gives that."""
    if isinstance(content, str | bytes):
        content = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return FileResponse(content, as_attachment=True, filename=filename, content_type=content_type)
