"""Random testing of the checker and the engines. `PYTHONPATH=tests python -m fuzz --help` runs it.

model, choices, scopes     the generator's own idea of types, which shares no code with the checker
expressions, statements,   programs that are well typed by construction, as a `tree` of text
declarations, recipes, kernels
mutations, untyped         programs that may be ill typed
oracles, paste_back        what must hold of every program
shrink, campaign           many programs, and the smallest that still fails
"""
