"""Syntax errors in plain words. Nothing here is imported for a program that parses."""
