"""brick: one eval, instantiated as an interpreter, a type checker and a compiler."""
