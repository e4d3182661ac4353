"""Turn shader files into C strings, with their includes resolved: embed_shaders.py OUT.c OUT.h SHADER..."""

import re
import sys
from pathlib import Path

INCLUDE = re.compile(r'#include "(.+)"')


def expand(path: Path, seen: set[Path]) -> str:
    """The text of a file and of what it includes, each file once."""
    if path in seen:
        return ""
    seen.add(path)
    text = path.read_text(encoding="ascii")
    return INCLUDE.sub(lambda match: expand(path.parent / match[1], seen), text)


def main() -> None:
    source, header, *shaders = map(Path, sys.argv[1:])
    declarations = []
    definitions = [f'#include "{header.name}"\n']
    for shader in shaders:
        array = f"const char gobo__{shader.name.replace('.', '_')}[]"
        # Bytes, since C promises string literals of only 4095 characters.
        data = ",".join(map(str, expand(shader, set()).encode("ascii")))
        declarations.append(f"extern {array};\n")
        definitions.append(f"{array} = {{{data},0}};\n")
    header.write_text("".join(declarations), encoding="ascii")
    source.write_text("".join(definitions), encoding="ascii")


if __name__ == "__main__":
    main()
