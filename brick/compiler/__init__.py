"""The instances of eval that turn a program into native code."""
