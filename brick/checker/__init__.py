"""The type checker: an instance of eval whose values are types. docs/typing-rules.md explains it."""
