"""Copies the functions that a page of the manual gives, so that a test can call them: write_recipes.py PAGE HEADER"""

import re
import sys
from pathlib import Path

page, header = map(Path, sys.argv[1:])
functions = re.findall(r"^```c\n(static .*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
header.write_text("\n".join(functions), encoding="utf-8")
