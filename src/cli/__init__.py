"""The `horarium` command. Each subcommand imports what it needs when it runs, so that help is instant."""

import gc
import io
import os
import sys
import time

STARTED = time.monotonic()
"""The time limit is the whole command's, so it counts from here, before the slow imports."""


def main() -> None:
    """Run the command line. This is the entry point of the `horarium` script."""
    # Models are millions of small objects without cycles, and nothing here multiplies matrices.
    gc.set_threshold(100_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from .app import app

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe cannot encode every name
    app(prog_name="horarium")
