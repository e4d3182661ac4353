"""Wrap every function of the library's loader in one that counts: write_tally.py LOADER.h OUT.c"""

import re
import sys
from pathlib import Path

WRAPPER = """
static {result} GLAD_API_PTR counted_{name}({parameters})
{{
    {give}(({type})count_call(&tallies[{index}]))({arguments});
}}
"""


def main() -> None:
    header = Path(sys.argv[1]).read_text(encoding="utf-8")
    types = {
        type_name: (result, parameters)
        for result, type_name, parameters in re.findall(r"typedef (.+) \(GLAD_API_PTR \*(PFN\w+)\)\((.*)\);", header)
    }
    functions = re.findall(r"^    (PFN\w+) (\w+);", header, re.MULTILINE)
    text = f'#include "{Path(sys.argv[1]).resolve().as_posix()}"\n#include "tally.h"\n'
    for index, (type_name, name) in enumerate(functions):
        result, parameters = types[type_name]
        arguments = "" if parameters == "void" else ", ".join(re.findall(r"(\w+)(?:,|$)", parameters))
        give = "" if result == "void" else "return "
        text += WRAPPER.format(
            result=result, name=name, parameters=parameters, give=give, type=type_name, index=index, arguments=arguments
        )
    entries = "".join(f'    {{"gl{name}", (GlFunction)counted_{name}, 0, 0}},\n' for _, name in functions)
    Path(sys.argv[2]).write_text(f"{text}\nTally tallies[] = {{\n{entries}    {{0}},\n}};\n", encoding="utf-8")


if __name__ == "__main__":
    main()
