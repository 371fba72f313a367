"""brick: one eval, instantiated as an interpreter, a type checker and a compiler."""

__version__ = "0.1.0"
