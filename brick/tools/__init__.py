"""Tools for study and editing, built on eval and its instances."""
