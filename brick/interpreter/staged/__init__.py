"""The staged interpreter: eval writes a Python program, and CPython runs that.

machine     the instance: eval's primitives become steps in a graph of blocks (flow)
tidy        drops dead steps and jumps that lead only to jumps
facts       finds which kinds and ints each step can give, so that most checks can be left out
spelling    each step as a Python expression
fusion      joins a block's steps into statements
structure   turns the graph into `if`, `while` and `for`
run         compiles the tree, runs it, and traces a Python exception back to its place
"""
