"""Make one GLSL text of a shader file and all that it includes."""

import re
from pathlib import Path

from glsl_layouts import definitions_of

ROOT = Path(__file__).resolve().parents[1]
PRIVATE_PREFIX = "gobo_private_"
INCLUDE = re.compile(r'#include ["<](.+)[">]\n')
NAME = re.compile(r"\b[A-Za-z_]\w*")
COMMENT = re.compile(r" *//.*")
FUNCTION = re.compile(r"^\w+ (\w+)\(", re.MULTILINE)
# Macros, structs and variables at file scope; then the macros that conditions test.
OTHER_NAME = re.compile(r"^(?:#define|struct|(?:const|uniform|CONSTANT) \w+) (\w+)", re.MULTILINE)
CONDITION = re.compile(r"^#(?:if|elif|ifdef|ifndef) (.*)", re.MULTILINE)
MACRO = re.compile(r"^#define (\w+)", re.MULTILINE)
GLOBAL = re.compile(r"^(?:struct|const \w+|vec\d) (\w+)", re.MULTILINE)
RESERVED = re.compile(r"gobo_|Gobo|GOBO_|GL_|defined$")


def find(name: str) -> Path:
    """Includes start at shaders/, but for the public header, which lends its enums."""
    return ROOT / ("engine/include" if name.startswith("gobo/") else "shaders") / name


def without_comments(text: str) -> str:
    return "".join(line + "\n" for line in COMMENT.sub("", text).splitlines() if line)


def expand(path: Path, seen: set[Path], guarded: bool) -> str:
    """Each file comes once. The lines that include C headers are left in."""
    if path in seen:
        return ""
    seen.add(path)
    if path.suffix == ".h":
        text = f"#include <{path}>\n"
    else:
        text = without_comments(path.read_text(encoding="ascii"))
        text = INCLUDE.sub(lambda match: expand(find(match[1]), seen, guarded), text)
    guard = f"GOBO_HAS_{path.parent.name}_{path.stem}_{path.suffix[1:]}".upper()
    return f"#ifndef {guard}\n#define {guard}\n{text}#endif\n" if guarded else text


def needed_of(header: Path, names: set[str]) -> str:
    """The header's definitions of `names`, and of what those use."""
    kept: list[str] = []
    definitions = definitions_of(header.read_text(encoding="utf-8"), with_structs=header.parent.name == "layouts")
    for name, text in reversed(definitions.items()):
        if name in names:
            kept.insert(0, text)
            names = names | set(NAME.findall(text))
    return "".join(kept)


def with_headers(texts: list[str]) -> list[str]:
    names = set(NAME.findall("".join(texts)))
    return [INCLUDE.sub(lambda match: needed_of(Path(match[1]), names), text) for text in texts]


def with_private_names(texts: list[str]) -> list[str]:
    """Prefixes every name at file scope that has no prefix, so that none can meet a host's."""
    whole = "".join(texts)
    functions = set(FUNCTION.findall(whole))
    others = set(OTHER_NAME.findall(whole)) | set(NAME.findall(" ".join(CONDITION.findall(whole))))

    def rename(match: re.Match[str]) -> str:
        name, is_call = match[1], match[2]
        private = (name in others or (name in functions and is_call)) and not RESERVED.match(name)
        return PRIVATE_PREFIX + match[0] if private else match[0]

    return [re.sub(r"(?<![.#\w])([A-Za-z_]\w*)(?=(\(?))", rename, text) for text in texts]


def hiding_texts(texts: list[str]) -> tuple[str, str]:
    """Macros to put around these shaders, so that GLSL which follows them can use any name that they do.

    The first text gives their functions, structs and constants the private prefix. The second drops those macros,
    and their own. Uniforms, inputs and outputs keep their names, by which they are looked up.
    """
    whole = "".join(texts)
    macros = set(MACRO.findall(whole))
    names = (set(FUNCTION.findall(whole)) | set(GLOBAL.findall(whole))) - macros - {"main"}
    if shared := names & set(NAME.findall(re.findall(r"struct GoboSurface \{(.*?)\}", whole, re.DOTALL)[0])):
        raise ValueError(f"hiding {shared} would hide a field of GoboSurface too")
    hidden = (f"#define {name} {PRIVATE_PREFIX}{name}\n" for name in sorted(names) if not RESERVED.match(name))
    dropped = (f"#undef {name}\n" for name in sorted(names | macros) if not RESERVED.match(name))
    return "".join(hidden), "".join(dropped)


def sources_of(paths: list[Path], read: set[Path]) -> dict[Path, str]:
    """Those in host/ are includes for a host's shaders, any of which can share one. Adds to `read`."""
    texts = {}
    for path in paths:
        seen: set[Path] = set()
        texts[path] = expand(path, seen, guarded=path.parent.name == "host")
        read |= seen
    hosts = [path for path in paths if path.parent.name == "host"]
    includes = dict(zip(hosts, with_private_names(with_headers([texts[path] for path in hosts]))))
    return {path: includes.get(path) or with_headers([texts[path]])[0] for path in paths}
