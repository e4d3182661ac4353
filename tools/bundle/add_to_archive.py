"""Put a fresh bundle into the archive that `meson dist` is making."""

import os
import shutil
import subprocess
from pathlib import Path

build = Path(os.environ["MESON_PROJECT_BUILD_ROOT"])
subprocess.run(["meson", "compile", "-C", build, "tools/bundle/bundle"], check=True)
shutil.copytree(build / "bundle", Path(os.environ["MESON_PROJECT_DIST_ROOT"], "bundle"))
