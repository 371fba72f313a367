"""Two instances of eval that run programs in Python: direct and staged."""
