"""Turn shader files into C strings, with their includes resolved: embed_shaders.py OUT.c OUT.h OUT.d SHADER..."""

import re
import sys
from pathlib import Path

SHADERS = Path(__file__).resolve().parents[1] / "shaders"
INCLUDE = re.compile(r'#include "(.+)"')


def expand(path: Path, seen: set[Path]) -> str:
    """The text of a file and of what it includes, each file once."""
    if path in seen:
        return ""
    seen.add(path)
    text = path.read_text(encoding="ascii")
    return INCLUDE.sub(lambda match: expand(SHADERS / match[1], seen), text)


def main() -> None:
    source, header, depfile, *shaders = map(Path, sys.argv[1:])
    declarations = []
    definitions = [f'#include "{header.name}"\n']
    read = set(Path(__file__).resolve().parent.glob("*.py"))
    for shader in shaders:
        seen: set[Path] = set()
        array = f"const char gobo__{shader.name.replace('.', '_')}[]"
        # Bytes, since C promises string literals of only 4095 characters.
        data = ",".join(map(str, expand(shader.resolve(), seen).encode("ascii")))
        declarations.append(f"extern {array};\n")
        definitions.append(f"{array} = {{{data},0}};\n")
        read |= seen
    header.write_text("".join(declarations), encoding="ascii")
    source.write_text("".join(definitions), encoding="ascii")
    escaped = (re.sub(r"([ #])", r"\\\1", path.as_posix()).replace("$", "$$") for path in (source, *sorted(read)))
    depfile.write_text(f"{next(escaped)}: {' '.join(escaped)}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
