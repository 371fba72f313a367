"""What brick means: names, classes, modules, and the one generic eval."""
