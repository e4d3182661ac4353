"""Write the core library as one C file, in BUILD/bundle: bundle.py BUILD SOURCE... --include FOLDER..."""

import argparse
import re
import shutil
import sys
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PUBLIC_HEADER = ROOT / "engine/include/gobo/gobo.h"
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(["<])([^">]+)[">].*\n', re.MULTILINE)
THIRD_PARTY = re.compile(r"cglm/|stb_")
# What a formatted file defines at file scope, for itself alone.
DEFINITIONS = [
    re.compile(r"^(?:[A-Z_]+\(.*\)\s)?static [^=(;{]*?\b(\w+)\s*[(\[=;]", re.MULTILINE),
    re.compile(r"^(?:typedef |static const )?(?:struct|union|enum) (\w+) \{", re.MULTILINE),
    re.compile(r"^(?:\}|typedef [^;{\n]*?) \*?(\w+)(?:;|\[.*= \{)$", re.MULTILINE),
]
ENUM = re.compile(r"^(?:typedef )?enum[^{;]*\{(.*?)\}", re.MULTILINE | re.DOTALL)
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
TOKEN = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"|#include <.*?>|(?:\.|->|^#)?\b[A-Za-z_]\w*', re.S | re.M)
CGLM_NOTICES = ["doc/libcglm-dev/copyright", "licenses/cglm/LICENSE"]
PROLOGUE = """/* gobo's core library, generated from its sources: change those, not this.
 * It holds parts of cglm, glad and stb_image. NOTICES.txt has their terms. */
#if !defined(_WIN32) && !defined(_POSIX_C_SOURCE)
#define _POSIX_C_SOURCE 200809L
#endif
#include "gobo/gobo.h"

/* gobo finds bad input by its NaNs and infinities, which a game's -ffast-math would assume away. */
#if defined(_M_FP_FAST) || (defined(__clang__) && (defined(__FAST_MATH__) || __FINITE_MATH_ONLY__))
#pragma float_control(precise, on, push)
#elif defined(__GNUC__) && (defined(__FAST_MATH__) || __FINITE_MATH_ONLY__)
#pragma GCC push_options
#pragma GCC optimize("no-fast-math")
#endif
"""
EPILOGUE = """
#if defined(_M_FP_FAST) || (defined(__clang__) && (defined(__FAST_MATH__) || __FINITE_MATH_ONLY__))
#pragma float_control(pop)
#elif defined(__GNUC__) && (defined(__FAST_MATH__) || __FINITE_MATH_ONLY__)
#pragma GCC pop_options
#endif
"""
# Code that is not gobo's does not answer to a game's warnings.
QUIET = ["pedantic", "unused-function", "unused-parameter", "sign-compare", "missing-braces"]


def private_names(text: str) -> set[str]:
    text = COMMENT.sub("", text)
    names = {name for pattern in DEFINITIONS for name in pattern.findall(text)}
    return names | {name for body in ENUM.findall(text) for name in re.findall(r"(?:^|,)\s*([A-Z_]\w*)", body)}


def with_suffix(text: str, names: set[str], suffix: str) -> str:
    return TOKEN.sub(lambda match: match[0] + suffix if match[0] in names else match[0], text)


class Bundle:
    def __init__(self, folders: list[Path]):
        self.folders = folders
        self.seen = {PUBLIC_HEADER}

    def find(self, name: str, beside: Path) -> Path:
        for folder in [beside.parent, *self.folders]:
            if (folder / name).is_file():
                return (folder / name).resolve()
        sys.exit(f"error: {beside} includes {name}, which is in none of {', '.join(map(str, self.folders))}")

    def expand(self, text: str, path: Path) -> str:
        """Each header comes once, where it is first included. The C library's are left alone."""

        def replace(match: re.Match[str]) -> str:
            if match[1] == "<" and not THIRD_PARTY.match(match[2]) and match[2] != "gobo/gobo.h":
                return match[0]
            header = self.find(match[2], path)
            if header in self.seen:
                return ""
            self.seen.add(header)
            inner = header.read_text(encoding="utf-8").replace("#pragma GCC system_header\n", "")
            inner = self.expand(inner, header) + "\n"
            if match[1] == '"' and header.name != "glad_loader.h":
                return inner
            ignored = "".join(f'#pragma GCC diagnostic ignored "-W{warning}"\n' for warning in QUIET)
            start = f"#ifdef __GNUC__\n#pragma GCC diagnostic push\n{ignored}#endif\n"
            return f"{start}{inner}#ifdef __GNUC__\n#pragma GCC diagnostic pop\n#endif\n"

        return INCLUDE.sub(replace, text)

    def header(self, name: str) -> Path:
        """An included header, by the end of its path: cglm has several of one name."""
        (path,) = (path for path in self.seen if path.match(name))
        return path


def place_in_bundle(path: Path, text: str) -> int:
    """The loader's header must be first met with its implementation, and windows.h takes common names."""
    return 0 if path.name == "glad.c" else 2 if "<windows.h>" in text else 1


def amalgamate(sources: list[Path], bundle: Bundle) -> str:
    texts = {path: path.read_text(encoding="utf-8") for path in sources}
    headers = [path for folder in ("engine", "shaders") for path in (ROOT / folder).rglob("*.h")]
    counts = Counter(name for text in texts.values() for name in private_names(text))
    counts.update({name for path in headers if "scene" not in path.parts for name in private_names(path.read_text())})
    shared = {name for name, count in counts.items() if count > 1}
    parts = [PROLOGUE]
    for number, path in enumerate(sorted(texts, key=lambda path: place_in_bundle(path, texts[path]))):
        text = with_suffix(texts[path], private_names(texts[path]) & shared, f"_{number}")
        text = re.sub(r"#define _POSIX_C_SOURCE.*\n", "", text)
        macros = dict.fromkeys(re.findall(r"^#define (\w+)", text, re.MULTILINE))
        parts += [f"\n/* ==== {path.name} ==== */\n", bundle.expand(text, path)]
        parts += [f"#undef {macro}\n" for macro in macros]
    return "".join([*parts, EPILOGUE])


def public_header() -> str:
    """With its parts inside it, so that a game has two files to take."""
    return Bundle([]).expand(PUBLIC_HEADER.read_text(encoding="utf-8"), PUBLIC_HEADER)


def notices(bundle: Bundle) -> str:
    cglm = bundle.header("cglm/vec3-ext.h").parent
    places = [cglm.parents[1] / "LICENSE", *(Path("/usr/share") / name for name in CGLM_NOTICES)]
    licence = next((path for path in places if path.is_file()), None)
    if not licence:
        sys.exit("error: the bundle must carry cglm's licence, which is in none of " + ", ".join(map(str, places)))
    stb = COMMENT.findall(bundle.header("stb_image.h").read_text(encoding="utf-8"))[-1]
    loader = COMMENT.findall(bundle.header("glad_loader.h").read_text(encoding="utf-8"))
    glad = "\n\n".join(text for text in loader if re.search("generated by glad|Copyright", text))
    sections = {"cglm": licence.read_text(encoding="utf-8"), "stb_image": stb, "glad, and Khronos's headers": glad}
    return "No licence has been chosen for gobo itself. gobo.c also holds parts of these.\n" + "".join(
        f"\n==== {name} ====\n\n{text}\n" for name, text in sections.items()
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("sources", type=Path, nargs="+")
    parser.add_argument("--include", type=Path, nargs="+", default=[])
    options = parser.parse_args()
    own = [ROOT / "engine", ROOT / "engine/include", ROOT / "shaders"]
    own += [options.build / "engine", options.build / "shaders"]
    bundle = Bundle(own + options.include)
    code = amalgamate([path.resolve() for path in options.sources if path.suffix == ".c"], bundle)
    folder = options.build / "bundle"
    (folder / "gobo").mkdir(parents=True, exist_ok=True)
    (folder / "gobo.c").write_text(code, encoding="utf-8")
    (folder / "NOTICES.txt").write_text(notices(bundle), encoding="utf-8")
    (folder / "gobo/gobo.h").write_text(public_header(), encoding="utf-8")
    shutil.copy(HERE / "CMakeLists.txt", folder)


if __name__ == "__main__":
    main()
