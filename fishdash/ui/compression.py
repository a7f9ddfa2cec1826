"""Compressed replies, with each script bundle compressed only once."""

from flask import Flask, Request
from flask_compress import Compress

_BUNDLES = "/_dash-component-suites/"
_MOST_BUNDLES = 200


class _BundleCache(dict[str, bytes]):
    def set(self, key: str, content: bytes) -> None:
        if _BUNDLES in key and len(self) < _MOST_BUNDLES:
            self[key] = content


def _cache_key(request: Request) -> str:
    return request.path if request.endpoint and _BUNDLES in request.endpoint else ""


def compress(server: Flask) -> None:
    server.config.update(COMPRESS_CACHE_BACKEND=_BundleCache, COMPRESS_CACHE_KEY=_cache_key)
    Compress(server)
