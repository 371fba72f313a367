"""How much the front end takes. Past a limit it refuses at once, before later passes could choke."""

MAX_FILE_BYTES = 8 * 1024 * 1024

# Brackets, blocks, operands, calls and types inside one another. Later passes recurse this deep.
MAX_NESTING = 1000

# The most digits in a number. A float written out exactly needs about 1,100.
MAX_DIGITS = 2000

MAX_INT = 2**63 - 1

# More errors than this in one file are rarely read, and rarely independent.
MAX_ERRORS = 20
