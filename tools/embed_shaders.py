"""Turn shader files into C strings, with their includes resolved: embed_shaders.py OUT.c OUT.h OUT.d SHADER..."""

import re
import sys
from pathlib import Path

from glsl_source import PRIVATE_PREFIX, hiding_texts, sources_of

FOLLOWED_BY_OWN_SHADING = ["forward_frag", "own_shading_frag"]


def main() -> None:
    source, header, depfile, *shaders = map(Path, sys.argv[1:])
    declarations = [f'#define PRIVATE_GLSL_PREFIX "{PRIVATE_PREFIX}"\n']
    definitions = [f'#include "{header.name}"\n']
    read = set(Path(__file__).resolve().parent.glob("glsl_*.py"))
    sources = sources_of([shader.resolve() for shader in shaders], read)
    texts = {shader.name.replace(".", "_"): text for shader, text in sources.items()}
    texts["hide_names"], texts["free_names"] = hiding_texts([texts[name] for name in FOLLOWED_BY_OWN_SHADING])
    for name, text in texts.items():
        array = f"const char gobo__{name}[]"
        # Bytes, since C promises string literals of only 4095 characters.
        data = ",".join(map(str, text.encode("ascii")))
        declarations.append(f"extern {array};\n")
        definitions.append(f"{array} = {{{data},0}};\n")
    header.write_text("".join(declarations), encoding="ascii")
    source.write_text("".join(definitions), encoding="ascii")
    escaped = (re.sub(r"([ #])", r"\\\1", path.as_posix()).replace("$", "$$") for path in (source, *sorted(read)))
    depfile.write_text(f"{next(escaped)}: {' '.join(escaped)}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
