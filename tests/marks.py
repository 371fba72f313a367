"""What a test program expects of itself, read from its comments.

# out: TEXT      the next line of standard output
# stdin: TEXT    the next line of standard input
# args: A B      the program's arguments
# exit: N        the exit status
# fails: TEXT    a run-time error on this line, whose message holds TEXT
# rejected       the checker refuses the program, and points at one of the lines so marked
# points         a diagnostic points at this line too
# warns          the checker accepts the program, with a warning on this line
# says: TEXT     the words of a diagnostic hold TEXT
# type: N: T     `check --types` prints this line
# engines: A,B   run on these only, where the work is too heavy for the others
"""

import re
import shlex
from pathlib import Path

from brick.syntax.decode import read_source

ROOT = Path(__file__).parent.parent
COMMENT = re.compile(r"# (?:(out|stdin|args|exit|fails|says|type|engines): ?(.*)|(rejected|points|warns)\s*$)")


class Marks:
    def __init__(self, path):
        lines = enumerate(read_source(str(path)).text.split("\n"), 1)
        matches = [(number, COMMENT.search(line)) for number, line in lines]
        self.found = [(match[1] or match[3], number, match[2]) for number, match in matches if match]

    def texts(self, kind):
        return [text for found, _, text in self.found if found == kind]

    def lines(self, kind):
        return {number for found, number, _ in self.found if found == kind}

    def stream(self, kind):
        return "".join(text + "\n" for text in self.texts(kind))

    @property
    def arguments(self):
        return shlex.split(" ".join(self.texts("args")))

    @property
    def status(self):
        return 3 if self.lines("fails") else int(next(iter(self.texts("exit")), 0))


def programs_in(*folders):
    """All but those under a folder named lib, which are only imported."""
    paths = [path for folder in folders for path in sorted((ROOT / folder).rglob("*.brick"))]
    return [path for path in paths if "lib" not in path.relative_to(ROOT).parts]
