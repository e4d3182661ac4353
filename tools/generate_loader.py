"""Generate a glad 2 loader as one header: generate_loader.py GLAD OUT EXTENSION,... [GLAD'S OPTION...]"""

import subprocess
import sys
import tempfile
from pathlib import Path


def main() -> None:
    words = 2 if sys.argv[2].endswith(".py") else 1  # the wrap's glad is a script, after its Python
    glad, (out, extensions, *options) = sys.argv[1:1 + words], sys.argv[1 + words:]
    with tempfile.TemporaryDirectory() as folder:
        api = ["--api", "gl:core=3.3,gles2=3.0", "--merge", "--extensions", extensions]
        output = ["--out-path", folder, "--reproducible", "--quiet"]
        subprocess.run([*glad, *api, *output, "c", *options, "--header-only"], check=True)
        header = Path(folder, "include/glad/gl.h").read_text(encoding="utf-8")
    # Generated code does not answer to this project's warnings.
    quiet = "#ifdef __GNUC__\n#pragma GCC system_header\n#endif\n"
    Path(out).write_text(quiet + header, encoding="utf-8")


if __name__ == "__main__":
    main()
