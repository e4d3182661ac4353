"""What the shipping tests share: running programs, and a copy of the project to ship."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
HEADERS = ROOT / "engine/include/gobo"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
UNOPTIMISED = "--buildtype=plain"  # compiles several times faster


def attempt(*command: str | Path, cwd: Path | None = None, **settings: str) -> subprocess.CompletedProcess[str]:
    """Runs a command with no way back to the checkout's libraries or repository."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("GIT_", "LD_"))}
    return subprocess.run(
        command, cwd=cwd, env=kept | settings, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )


def run(*command: str | Path, cwd: Path | None = None, **settings: str) -> str:
    """The output of a command that must succeed."""
    result = attempt(*command, cwd=cwd, **settings)
    if result.returncode != 0:
        line = shlex.join(map(str, command))
        raise AssertionError(f"{line} ended with {result.returncode}:\n{result.stdout}{result.stderr}")
    return result.stdout


def pkg_config(*arguments: str, **settings: str) -> list[str]:
    return shlex.split(run("pkg-config", *arguments, cwd=None, **settings))


def header_version() -> str:
    return ".".join(re.findall(r"#define GOBO_VERSION_\w+ (\d+)", (HEADERS / "gobo.h").read_text()))


def declared_functions(header: str) -> set[str]:
    """Of gobo.h, those of its parts."""
    parts = re.findall(r'^#include "(\w+\.h)"', (HEADERS / header).read_text(), re.MULTILINE)
    text = "".join((HEADERS / name).read_text() for name in (parts if header == "gobo.h" else [header]))
    return set(re.findall(r"^GOBO_API [^(]*\b(gobo_\w+)\(", text, re.MULTILINE))


def needed_libraries(binary: Path) -> set[str]:
    return set(re.findall(r"NEEDED +(\S+)", run("objdump", "-p", binary)))


def make_repository(folder: Path) -> Path:
    """Commits the tree as it stands, whether it is a checkout, edited or not, or an archive."""
    run("git", "init", "--quiet", folder)

    def git(*arguments: str) -> None:
        author = ["-c", "user.name=test", "-c", "user.email=test@invalid"]
        run("git", *author, *arguments, cwd=folder, GIT_CONFIG_GLOBAL=os.devnull)

    git(f"--work-tree={ROOT}", "add", "--all")
    git("commit", "--quiet", "--message=The tree under test")
    git("reset", "--quiet", "--hard")
    return folder


def make_archive(folder: Path) -> Path:
    """The archive that `meson dist` makes, with the repository that it came from gone."""
    repository = make_repository(folder / "repository")
    run("meson", "setup", "build", cwd=repository)
    run("meson", "dist", "-C", "build", "--no-tests", "--formats=gztar", cwd=repository)
    archive = Path(shutil.copy(repository / f"build/meson-dist/gobo-{header_version()}.tar.gz", folder))
    shutil.rmtree(repository)
    return archive


def copy_game(folder: Path) -> Path:
    """The game's sources, and a glad of its own."""
    shutil.copytree(HERE / "game", folder)
    shutil.copy(ROOT / "tools/common/host_gl.c", folder)
    run(sys.executable, ROOT / "tools/generate_loader.py", "glad", folder / "host_gl.h", "GL_KHR_debug")
    return folder


def build_with_cmake(folder: Path, lines: list[str], *options: str) -> Path:
    """Builds a project of these lines beside a program that calls gobo, and runs what it names `game`."""
    folder.mkdir(exist_ok=True)
    (folder / "CMakeLists.txt").write_text("\n".join(["project(game C)", *lines]) + "\n")
    (folder / "main.c").write_text(
        "#include <gobo/gobo.h>\nint main(void) { return gobo_create_renderer(0, 0) != GOBO_ERROR_ARGUMENT; }\n"
    )
    run("cmake", "-G", "Ninja", "-Wno-dev", "-S", ".", "-B", "build", *options, cwd=folder)
    run("cmake", "--build", "build", cwd=folder)
    run(folder / "build/game")
    return folder / "build"


class ScratchTest(unittest.TestCase):
    """Gives a class's tests a folder outside the checkout."""

    scratch: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.scratch = Path(tempfile.mkdtemp(prefix="gobo-"))
        cls.addClassCleanup(shutil.rmtree, cls.scratch)
