"""`brick lsp`: a language server on standard input and output."""

from __future__ import annotations

from brick.tools.lsp.server import Server


def main() -> int:
    server = Server()
    server.start_io()
    return 0 if server.was_shut_down else 1  # as the protocol asks
