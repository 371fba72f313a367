"""The wheel holds all that the commands need, away from the checkout."""

import os
import sys
import zipfile

from engines import call
from marks import ROOT


def test_run_check_and_build_work_from_a_wheel(tmp_path):
    built = call(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    assert built.status == 0, built.err
    [wheel] = tmp_path.glob("brick_lang-*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    (tmp_path / "hello.brick").write_text('def greeting = join(words("hello  there"), ", ")\nprint(greeting)\n')

    def python(*words):
        return call(sys.executable, *words, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path / "site")})

    assert python("-c", "import brick; print(brick.__file__)").out.startswith(str(tmp_path))
    assert python("-m", "brick", "run", "hello.brick") == (0, "hello, there\n", "")
    assert python("-m", "brick", "check", "--types", "hello.brick") == (0, "greeting: string\n", "")
    assert python("-m", "brick", "build", "hello.brick") == (0, "", "")
    assert call(tmp_path / "hello") == (0, "hello, there\n", "")
