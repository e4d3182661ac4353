"""Builds the core with cglm, stb and glad from their wraps, which point at stand-ins for upstream."""

import os
import re
import shutil
import sys
import unittest
from pathlib import Path

from support import UNOPTIMISED, ScratchTest, build_with_cmake, make_repository, pkg_config, run


def installed_glad() -> tuple[Path, Path]:
    """Its package, and the Python that has what that needs."""
    python = Path(shutil.which("glad") or "").read_text().splitlines()[0].removeprefix("#!").split()[-1]
    package = Path(run(python, "-c", "import glad; print(glad.__path__[0])").strip())
    return package, Path(shutil.which(python) or sys.executable)


class FallbackTest(ScratchTest):
    def stand_in(self, source: Path, name: str, files: dict[str, Path]) -> None:
        """A repository laid out as upstream's, from this machine's copy, with a tag for the pin."""
        folder = self.scratch / name
        for place, original in files.items():
            shutil.copytree(original, folder / place, dirs_exist_ok=True)
        (folder / "LICENSE").write_text("The stand-in's licence.")
        for step in ("init", "add --all", "commit --message=stand-in", "tag pinned"):
            author = ["-c", "user.name=test", "-c", "user.email=test@invalid"]
            run("git", *author, *step.split(), cwd=folder, GIT_CONFIG_GLOBAL=os.devnull)
        wrap = source / f"subprojects/{name}.wrap"
        text = re.sub(r"url = .*", f"url = {folder.as_uri()}", wrap.read_text())
        wrap.write_text(re.sub(r"revision = (v[\d.]+|[0-9a-f]{40})\n", "revision = pinned\n", text))

    def test_a_machine_with_none_of_them_builds_and_installs(self) -> None:
        source = make_repository(self.scratch / "gobo")
        headers = Path(pkg_config("--variable=includedir", "cglm")[0])
        glad, python = installed_glad()
        self.stand_in(source, "cglm", {"include/cglm": headers / "cglm"})
        self.stand_in(source, "stb", {".": headers / "stb"})
        self.stand_in(source, "glad", {"glad": glad})
        native = self.scratch / "bare.ini"
        native.write_text(f"[binaries]\nglad = 'false'\npython = '{python}'\npython3 = '{python}'\n")
        options = [f"--native-file={native}", "--force-fallback-for=cglm,stb", "-Dauto_features=disabled"]
        place = [f"--prefix={self.scratch / 'prefix'}", "--default-library=static"]
        run("meson", "setup", "build", UNOPTIMISED, *options, *place, cwd=source)
        run("meson", "install", "-C", "build", cwd=source)
        used = run("ninja", "-C", "build", "-t", "deps", cwd=source) + (source / "build/build.ninja").read_text()
        for name in ("cglm/include/cglm/vec3.h", "stb/stb_image.h", "glad/run_glad.py"):
            self.assertTrue(f"subprojects/{name}" in used.replace("/./", "/"), name)
        lines = ["find_package(gobo REQUIRED)", "add_executable(game main.c)", "target_link_libraries(game gobo::gobo)"]
        build_with_cmake(self.scratch / "game", lines, f"-DCMAKE_PREFIX_PATH={self.scratch / 'prefix'}")
        run("meson", "compile", "-C", "build", "tools/bundle/bundle", cwd=source)
        self.assertIn("stand-in", (source / "build/bundle/NOTICES.txt").read_text())


if __name__ == "__main__":
    unittest.main()
