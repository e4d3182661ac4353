"""Try the web page in headless Chromium, or serve it on loopback: browse.py FOLDER [--serve]"""

import argparse
import gzip
import json
import os
import queue
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

PATIENCE = 900  # seconds
CHROMIUM_FLAGS = """--headless --use-angle=swiftshader --enable-unsafe-swiftshader --window-size=480,360
    --enable-logging=stderr --no-first-run --disable-background-networking --disable-component-update --disable-sync
    --disable-quic --disable-gpu-watchdog""".split()
# The self-test reads its pictures, which the browser remarks on.
OF_READING_PIXELS = re.compile(r"GPU stall due to ReadPixels")

reports: "queue.Queue[dict[str, Any]]" = queue.Queue()


class Handler(SimpleHTTPRequestHandler):
    def do_POST(self) -> None:
        reports.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(204)
        self.end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass


def visit(address: str) -> tuple[dict[str, Any], list[str]]:
    """What the page posts, and its console's lines from before it loses its context on purpose."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not browser:
        sys.exit("error: there is no chromium on the PATH")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, tempfile.TemporaryFile("w+") as log:
        command = [browser, *CHROMIUM_FLAGS, *as_root, f"--user-data-dir={folder}", address]
        with subprocess.Popen(command, stdout=log, stderr=log) as process:
            found = None
            for _ in range(PATIENCE):
                log.seek(0)
                if process.poll() is not None or "Uncaught" in log.read():
                    break
                try:
                    found = reports.get(timeout=1)
                    break
                except queue.Empty:
                    continue
            process.terminate()
        log.seek(0)
        console = [line.strip() for line in log if ":CONSOLE" in line]
    ends = [index for index, line in enumerate(console) if "losing the context" in line]
    return found or {"problem": "the page reported nothing"}, console[: ends[0]] if ends else [*console, "cut short"]


def faults_of(found: dict[str, Any], console: list[str]) -> list[str]:
    faults = [line for line in console if not OF_READING_PIXELS.search(line)]
    if found["problem"]:
        return [found["problem"], *faults]
    if not found["drawn"] or found["lit"] < 0.5:
        faults.append(f"the nave fills {found['lit']:.0%} of the canvas")
    if "WebKit WebGL" in found["report"]:
        faults.append("the self-test names the browser, and not its driver")
    if "context is lost" not in found["afterLoss"]:
        faults.append(f'a lost context is reported as "{found["afterLoss"]}"')
    return faults if found["passed"] else [*faults, "the self-test failed"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--serve", action="store_true")
    options = parser.parse_args()
    code = (options.folder / "gobo.wasm").read_bytes()
    print(f"gobo.wasm is {len(code) // 1000} KB, or {len(gzip.compress(code)) // 1000} KB gzipped")
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=options.folder))
    address = f"http://127.0.0.1:{server.server_port}/"
    if options.serve:
        print(f"Serving {address} until Ctrl-C", flush=True)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            return 0
    threading.Thread(target=server.serve_forever, daemon=True).start()
    found, console = visit(address + "?check")
    print(found.get("report", ""))
    faults = faults_of(found, console)
    for fault in dict.fromkeys(re.sub(r"^\[.*?\] ", "", fault) for fault in faults):
        print(f"error: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
