"""Gives the library's shader variants to Khronos's reference compiler: validate.py RECORDER

Mesa lets through GLSL that other drivers refuse. This also fails when a shader file, or a macro that
the GLSL tests, is in no recorded variant: teach record_variants.c to reach it.
"""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "tools"))
from glsl_source import PRIVATE_PREFIX, ROOT, without_comments  # noqa: E402

SHADERS = ROOT / "shaders"
BATCH = 64  # the compiler takes longer to start than to read a shader
COMPILERS_MACROS = {"GL_ES", "defined"}
# Only without this does an sRGB target need its own variant.
PLAIN_ES = {"MESA_EXTENSION_OVERRIDE": "-GL_EXT_sRGB_write_control"}


def unreached(variants: list[str]) -> list[str]:
    paths = [path for path in SHADERS.rglob("*") if path.suffix in (".vert", ".frag", ".glsl")]
    sources = {path.name: without_comments(path.read_text()) for path in paths}
    variants = [variant.replace(PRIVATE_PREFIX, "") for variant in variants]
    conditions = re.findall(r"^ *# *(?:if|elif|ifdef|ifndef) (.*)", "".join(sources.values()), re.MULTILINE)
    tested = set(re.findall(r"\b[A-Za-z_]\w*", " ".join(conditions)))
    defined = {macro for variant in variants for macro in re.findall(r"#define (\w+)", variant)}
    endings = {name: re.split(r"#include .*", text)[-1] for name, text in sources.items()}
    files = [name for name, ending in endings.items() if not any(ending in variant for variant in variants)]
    return sorted(tested - defined - COMPILERS_MACROS) + files


def compile_shaders(paths: list[Path]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["glslangValidator", *paths], capture_output=True, text=True)


def refused_by_direct3d(paths: list[Path]) -> set[str]:
    """ANGLE's HLSL can sample a shadow in a loop or at a vertex only by way of textureGrad."""
    texts = (path.read_text() for path in paths)
    es = [path for path, text in zip(paths, texts) if text.startswith("#version 300 es") and "2DShadow" in text]
    found = set()
    for start in range(0, len(es), BATCH):
        text = subprocess.check_output(["glslangValidator", "-E", *es[start:][:BATCH]], text=True)
        for sampler in set(re.findall(r"sampler2DShadow +(\w+)", text)):
            found |= set(re.findall(rf"\b(?!textureGrad\b|textureSize\b)texture\w* *\( *{sampler}\b", text))
    return found


def one_for_each_switch(paths: list[Path]) -> list[Path]:
    """Enough ES variants for each shader to be seen with each of its macros and traits."""
    seen: set[tuple[str, str, str]] = set()
    chosen = []
    for path in paths:
        preamble = re.split(r"\n(?!#define)", path.read_text(), maxsplit=1)[0]
        macros = dict(re.findall(r"#define (\w+) ?(.*)", preamble))
        traits = [str(bit) for bit in range(32) if int(macros.get("TRAITS", 0)) >> bit & 1]
        switches = {(macros.get("SHADER_NAME", path.name), path.suffix, name) for name in [*macros, *traits]}
        if preamble.startswith("#version 300 es") and not (switches and switches <= seen):
            seen |= switches
            chosen.append(path)
    return chosen


def syntax_tree(path: Path) -> str:
    return subprocess.check_output(["glslangValidator", "-i", path], text=True)


def chooses_between_structs(tree: str) -> bool:
    """WebGL's validation allows ?: on neither structs nor arrays."""
    return re.search(r"Test condition and select \(.*(structure|array)", tree) is not None


def mixed_shifts(path: Path, tree: str) -> set[str]:
    """The lines that shift a uint by an int, or an int by a uint. That is legal, but NVIDIA's Cg refuses it."""
    nodes = re.findall(r"^0:(\d+|\?)( +)(.*)", tree, re.MULTILINE)
    lines = path.read_text().replace(PRIVATE_PREFIX, "").splitlines()
    # A shift of two constants is folded away before the tree is printed.
    found = {line.strip() for line in lines if re.search(r"\du *(<<|>>) *\d+\b", line)}
    for at, (number, indent, text) in enumerate(nodes):
        if not re.match(r"(left|right)[- ]shift", text):
            continue
        column = len(number + indent)
        operands = []
        for later in range(at + 1, len(nodes)):
            if len(nodes[later][0] + nodes[later][1]) == column + 2:  # a constant's type is on the line below it
                operands.append(nodes[later + (nodes[later][2] == "Constant:")][2])
            if len(operands) == 2:
                break
        if len({re.findall(r"\b(u?)int\b", operand)[-1] for operand in operands}) == 2:
            found.add(lines[int(number) - 1].strip())
    return found


def names_an_index_early(path: Path) -> bool:
    """ANGLE's Direct3D back end then gives the later attributes each other's types, and crashes."""
    early = r"gl_(Vertex|Instance)ID.*\blayout\(location = \w+\) in "
    return path.suffix == ".vert" and re.search(early, path.read_text(), re.DOTALL) is not None


def is_valid(batch: list[Path]) -> bool:
    if compile_shaders(batch).returncode == 0:
        return True
    for path in batch:
        result = compile_shaders([path])
        if result.returncode != 0:
            lines = path.read_text().splitlines()
            preamble = " ".join(lines[: next(i for i, line in enumerate(lines) if not line.startswith("#"))])
            quoted = [lines[int(number) - 1] for number in re.findall(r"ERROR: 0:(\d+):", result.stdout)[:1]]
            print(preamble, result.stdout.strip(), *quoted, sep="\n")
            break
    return False


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        for api in ("gl", "gles"):
            Path(scratch, api).mkdir()
            environment = os.environ | (PLAIN_ES if api == "gles" else {})
            subprocess.run([sys.argv[1], api, Path(scratch, api)], env=environment, check=True)
        variants = {path.read_text(): path for path in Path(scratch).glob("*/*")}
        paths = sorted(variants.values())
        batches = [paths[start:][:BATCH] for start in range(0, len(paths), BATCH)]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            valid = all(pool.map(is_valid, batches))
        for call in refused_by_direct3d(paths):
            print(f"Direct3D refuses {call}, ...) in loops and vertex shaders")
            valid = False
        trees = {path: syntax_tree(path) for path in one_for_each_switch(paths)}
        for line in sorted({line for path, tree in trees.items() for line in mixed_shifts(path, tree)}):
            print("NVIDIA's Cg refuses a shift that mixes int and uint:", line)
            valid = False
        if any(map(chooses_between_structs, trees.values())):
            print("WebGL refuses ?: between structs or arrays")
            valid = False
        if any(map(names_an_index_early, paths)):
            print("Direct3D cannot take gl_VertexID or gl_InstanceID before an attribute is declared")
            valid = False
    missed = unreached(list(variants))
    if missed:
        print("No variant reaches", ", ".join(missed))
    print(f"{len(paths)} shaders for GLSL 330 core and 300 es:", "all are valid" if valid else "some are refused")
    return 0 if valid and not missed else 1


if __name__ == "__main__":
    sys.exit(main())
