"""The instance of eval that proves a program free of type errors."""
