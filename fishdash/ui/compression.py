"""Compressed replies. Each script bundle is compressed only once, and so can be packed harder."""

import gzip
import threading
import zlib
from collections.abc import Iterable, Iterator
from functools import lru_cache

import brotli
from flask import Flask, Response, request
from flask_compress import Compress

_ONE_AT_A_TIME = threading.Lock()


@lru_cache(maxsize=100)
def _packed(content: bytes, encoding: str) -> bytes:
    if encoding == "br":
        return brotli.compress(content, quality=7)
    return gzip.compress(content, 9)


def _compress_bundle(response: Response) -> Response:
    """A bundle is what browsers may keep. They offer Brotli only to a secure or local address."""
    encoding = request.accept_encodings.best_match(["br", "gzip"])
    if encoding and response.cache_control.max_age and not response.is_streamed:
        with _ONE_AT_A_TIME:
            response.set_data(_packed(response.get_data(), encoding))
        response.content_encoding = encoding
    return response


def compress(server: Flask) -> None:
    Compress(server)
    # Flask calls these hooks in reverse, and the general one skips what is already compressed.
    server.after_request(_compress_bundle)


def streamed(lines: Iterable[bytes]) -> Response:
    """Each line leaves as soon as it is made, which compressing the whole would prevent."""
    headers = {"X-Accel-Buffering": "no"}
    if request.accept_encodings["gzip"]:
        lines, headers["Content-Encoding"] = _compressed(lines), "gzip"
    return Response(lines, mimetype="application/x-ndjson", headers=headers)


def _compressed(lines: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(1, wbits=31)
    for line in lines:
        yield packer.compress(line) + packer.flush(zlib.Z_SYNC_FLUSH)
    yield packer.flush()
