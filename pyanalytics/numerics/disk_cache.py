"""Keep the result of slow work in a file, as a cache that is never stale and never fatal.

A file starts with a hash of its contents and of a key, which stands for all that the result was made from. A file that
is missing, damaged or made from something else is a cache miss. One that cannot be written is left unwritten.
"""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

_HASH_BYTES = hashlib.sha256().digest_size


def load(path: Path, key: bytes) -> bytes | None:
    """Return the contents that were saved under this key, if the file still holds them."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, contents = stored[:_HASH_BYTES], stored[_HASH_BYTES:]
    return contents if checksum == hashlib.sha256(key + contents).digest() else None


def save(path: Path, key: bytes, contents: bytes) -> None:
    """Replace the file in one step, so that another process never reads half of it."""
    draft = path.with_name(f"{os.urandom(8).hex()}.tmp")
    with suppress(OSError):
        path.parent.mkdir(exist_ok=True)
        try:
            draft.write_bytes(hashlib.sha256(key + contents).digest() + contents)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
