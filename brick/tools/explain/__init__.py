"""`brick explain`: one page that shows a program as a run, as a proof and as machine code."""

from brick.tools.explain.document import page

__all__ = ["page"]
