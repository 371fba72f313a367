"""Hindley-Milner, as one more instance of eval: `brick check --system hm`."""

from brick.tools.hm.infer import check

__all__ = ["check"]
