"""A strict S3 store on loopback. It refuses checksums, and allows only what the manual's policy allows."""

import json
import os
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from botocore.exceptions import ClientError
from django.core.files.base import ContentFile

from floodreview.records.bucket import Bucket
from hydraulics.core.errors import InputError
from tests.processes import ROOT

POLICY = json.loads(re.search(r"```json(.*?)```", (ROOT / "docs/operations.md").read_text(), re.DOTALL)[1])
ACTIONS = {"HEAD": "Get", "GET": "Get", "PUT": "Put", "POST": "Put", "DELETE": "Delete"}


class Store(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def answer(self):
        status, content = self.outcome(self.rfile.read(int(self.headers["Content-Length"] or 0)))
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.send_header("ETag", '"1"')
        self.end_headers()
        self.wfile.write(b"" if self.command == "HEAD" else content)

    def outcome(self, body):
        files, (_, _, name, query, _) = self.server.files, urlsplit(self.path)
        if self.server.is_broken or any("checksum" in header.lower() for header in self.headers):
            return 400, b""
        if f"s3:{ACTIONS[self.command]}Object" not in self.server.allowed:
            return 403, b""
        if self.command == "POST":  # the start or the end of an upload in parts
            return 200, b"<Result><UploadId>1</UploadId></Result>"
        if self.command == "PUT":
            files[name + "".join(re.findall(r"partNumber=\d+", query))] = body
            return 200, b""
        if self.command == "DELETE":
            files.pop(name, None)
            return 204, b""
        return (200, files[name]) if name in files else (403, b"")

    do_HEAD = do_GET = do_PUT = do_POST = do_DELETE = answer  # noqa: N815

    def log_message(self, *message):
        pass


@pytest.fixture
def store():
    with ThreadingHTTPServer(("127.0.0.1", 0), Store) as server:
        server.files, server.allowed, server.is_broken = {}, set(POLICY["Statement"][0]["Action"]), False
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def bucket(store, monkeypatch):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name, value in {"AWS_EC2_METADATA_DISABLED": "true", "NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}.items():
        monkeypatch.setenv(name, value)
    keys = {"access_key": "test", "secret_key": "test", "region_name": "us-east-1"}
    return Bucket(bucket_name="b", endpoint_url=f"http://127.0.0.1:{store.server_port}", file_overwrite=False, **keys)


def test_a_file_is_saved_read_and_deleted_under_the_least_policy(bucket):
    assert bucket.save("reports/a.pdf", ContentFile(b"first")) == "reports/a.pdf"
    assert bucket.save("reports/a.pdf", ContentFile(b"second")) != "reports/a.pdf"
    assert bucket.open("reports/a.pdf").read() == b"first"
    bucket.delete("reports/a.pdf")
    assert not bucket.exists("reports/a.pdf")
    with pytest.raises(FileNotFoundError):
        bucket.open("reports/a.pdf")


def test_a_large_file_goes_in_parts_with_no_checksums(bucket, store):
    bucket.save("big", ContentFile(bytes(9_000_000)))
    assert sum(len(store.files[f"/b/bigpartNumber={part}"]) for part in (1, 2)) == 9_000_000


@pytest.mark.parametrize("allowed", [set(), {"s3:PutObject"}])
def test_a_refusal_is_not_taken_for_a_lost_file(bucket, store, allowed):
    bucket.save("a", ContentFile(b"kept"))
    store.allowed = allowed
    for ask in (bucket.exists, bucket.open):
        with pytest.raises(InputError, match="refuses this server"):
            ask("a")


def test_nor_is_any_other_fault(bucket, store):
    store.is_broken = True
    with pytest.raises(ClientError):
        bucket.exists("a")
