"""Builds a Meson game that takes gobo as a wrap: from a git URL, and from the dist archive."""

import hashlib
import json
import unittest
from pathlib import Path

from support import UNOPTIMISED, ScratchTest, copy_game, make_archive, make_repository, needed_libraries, run


class SubprojectTest(ScratchTest):
    def play(self, game: Path, wrap: str, *options: str) -> set[str]:
        """Returns the shared libraries that the game needs."""
        (game / "subprojects").mkdir(exist_ok=True)
        (game / "subprojects/gobo.wrap").write_text(f"{wrap}\n[provide]\ndependency_names = gobo\n")
        run("meson", "setup", "build", UNOPTIMISED, "--force-fallback-for=gobo", *options, cwd=game)
        run("meson", "compile", "-C", "build", cwd=game)
        run(game / "build/game")

        found = json.loads(run("meson", "introspect", "build", "--dependencies", cwd=game))
        self.assertEqual({dependency["name"] for dependency in found} - {"gobo"}, {"cglm", "egl", "stb"})
        targets = json.loads(run("meson", "introspect", "build", "--targets", cwd=game))
        self.assertEqual({target["name"] for target in targets if target["type"] != "custom"}, {"game", "gobo"})
        return needed_libraries(game / "build/game")

    def test_a_git_wrap_as_a_static_library(self) -> None:
        url = make_repository(self.scratch / "gobo.git").as_uri()
        wrap = f"[wrap-git]\nurl = {url}\nrevision = HEAD"
        needed = self.play(copy_game(self.scratch / "git-game"), wrap, "-Dgobo:default_library=static")
        self.assertNotRegex(" ".join(needed), "libgobo")

    def test_the_archive_as_a_shared_library(self) -> None:
        game = copy_game(self.scratch / "archive-game")
        archive = make_archive(game / "subprojects/packagefiles")
        wrap = (
            f"[wrap-file]\ndirectory = {archive.name.removesuffix('.tar.gz')}\n"
            f"source_filename = {archive.name}\nsource_hash = {hashlib.sha256(archive.read_bytes()).hexdigest()}"
        )
        self.assertRegex(" ".join(self.play(game, wrap)), "libgobo")


if __name__ == "__main__":
    unittest.main()
