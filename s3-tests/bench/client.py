"""Signs and sends single S3 requests to a port of 127.0.0.1."""

import functools
import hashlib
import hmac
import http.client
import time
import uuid

ACCESS_KEY, SECRET_KEY = "bench", "benchsecret"


class Failure(Exception):
    """A request failed or gave wrong bytes, so there is no figure."""


@functools.cache
def signing_key(scope: str) -> bytes:
    key = f"AWS4{SECRET_KEY}".encode()
    for part in scope.split("/"):
        key = hmac.digest(key, part.encode(), "sha256")
    return key


def signed_headers(port: int, verb: str, path: str, query: str = "") -> dict[str, str]:
    """The path and the query must be in their canonical form."""
    now = time.strftime("%Y%m%dT%H%M%SZ", time.gmtime())
    scope = f"{now[:8]}/us-east-1/s3/aws4_request"
    headers = {"host": f"127.0.0.1:{port}", "x-amz-content-sha256": "UNSIGNED-PAYLOAD", "x-amz-date": now}
    names = ";".join(headers)
    canonical = "\n".join([verb, path, query, *(f"{k}:{v}" for k, v in headers.items()), "", names, "UNSIGNED-PAYLOAD"])
    text = f"AWS4-HMAC-SHA256\n{now}\n{scope}\n{hashlib.sha256(canonical.encode()).hexdigest()}"
    signature = hmac.digest(signing_key(scope), text.encode(), "sha256").hex()
    authorization = f"AWS4-HMAC-SHA256 Credential={ACCESS_KEY}/{scope}, SignedHeaders={names}, Signature={signature}"
    return headers | {"authorization": authorization}


def head_lines(port: int, verb: str, path: str, query: str = "", length: int | None = None) -> list[str]:
    headers = signed_headers(port, verb, path, query) | ({} if length is None else {"content-length": str(length)})
    return [f"{verb} {path}{'?' * bool(query)}{query} HTTP/1.1", *(f"{k}: {v}" for k, v in headers.items())]


def call(port: int, verb: str, path: str, query: str = "", body: bytes | None = None) -> bytes:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        connection.request(verb, f"{path}?{query}" if query else path, body, signed_headers(port, verb, path, query))
        response = connection.getresponse()
        reply = response.read()
    finally:
        connection.close()
    if response.status >= 300:
        raise Failure(f"{verb} {path}: {response.status} {reply[:200]!r}")
    return reply


def bucket_name() -> str:
    return f"/load-{uuid.uuid4().hex[:12]}"
