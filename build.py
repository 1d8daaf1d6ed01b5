"""Build, serve, test or benchmark Polewise, installing the pinned tools that this needs.

Only the standard library is used here, so that it runs on a fresh machine.
"""

from __future__ import annotations

import argparse
import contextlib
import functools
import http.server
import json
import os
import platform
import shutil
import subprocess
import sys
import webbrowser
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
TOOLS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = TOOLS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
OLDEST_NODE = 20
MOST_TEST_WORKERS = 4  # Each runs a browser of its own, which needs memory and cores too.
# Programs that some tests use, and the Debian packages that they need.
TEST_PROGRAMS = {
    "chromium-headless-shell": ["chromium-headless-shell"],
    "firefox-esr": ["firefox-esr"],
    "pdflatex": ["texlive-latex-base", "texlive-latex-recommended", "texlive-pictures", "lmodern"],
    "pdftotext": ["poppler-utils"],
    "WebKitWebDriver": ["webkit2gtk-driver", "dbus-x11"],
    "xvfb-run": ["xvfb", "xauth"],
}


def run(*command: str | Path) -> None:
    """Run a command in the checkout; if it fails, end with its exit status."""
    status = subprocess.run(command, cwd=ROOT).returncode
    if status:
        sys.exit(status)


def succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0


def output(*command: str | Path) -> str:
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8").strip()


def find_node_tool(name: str) -> str:
    return shutil.which(name) or sys.exit(
        f"Install Node.js {OLDEST_NODE} or newer, with npm, from https://nodejs.org/"
    )


def check_prerequisites() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Install Python 3.11 or newer from https://www.python.org/downloads/")
    find_node_tool("npm")
    version = output(find_node_tool("node"), "--version")
    if int(version.lstrip("v").split(".")[0]) < OLDEST_NODE:
        sys.exit(
            f"Install Node.js {OLDEST_NODE} or newer from https://nodejs.org/ (found {version})"
        )


def install_python_packages(lock_name: str) -> None:
    if not (TOOLS / "pip").exists() and not (TOOLS / "pip.exe").exists():
        print("Creating .venv", flush=True)
        if not succeeds(sys.executable, "-m", "venv", VENV):
            sys.exit(
                "Install Python's venv module (on Debian and Ubuntu: apt install python3-venv)"
            )
    lock, installed = ROOT / "requirements" / lock_name, VENV / f"installed-{lock_name}"
    if not installed.exists() or installed.read_bytes() != lock.read_bytes():
        print(f"Installing requirements/{lock_name}", flush=True)
        run(PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", lock)
        shutil.copyfile(lock, installed)


def npm_versions(lock: Path) -> dict[str, str]:
    """The version of each package in an npm lock file, leaving out those for one platform only."""
    packages = json.loads(lock.read_bytes())["packages"] if lock.exists() else {}
    return {
        path: entry["version"]
        for path, entry in packages.items()
        if path and not entry.get("optional")
    }


def install_npm_packages() -> None:
    installed = npm_versions(ROOT / "node_modules" / ".package-lock.json")
    if installed != npm_versions(ROOT / "package-lock.json"):
        print("Installing npm packages", flush=True)
        flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
        run(find_node_tool("npm"), "ci", *flags)


def find_chromium() -> str | None:
    setting = os.environ.get("POLEWISE_CHROMIUM")
    if setting:
        return shutil.which(setting) or sys.exit(f"POLEWISE_CHROMIUM names no program: {setting}")
    return shutil.which("chromium") or shutil.which("chromium-browser")


def is_root_on_debian() -> bool:
    if sys.platform != "linux" or os.geteuid() != 0 or not shutil.which("apt-get"):
        return False
    return platform.freedesktop_os_release()["ID"] == "debian"


def install_test_programs() -> None:
    """Find or install Chromium. As root on Debian, add the programs whose tests else skip."""
    if is_root_on_debian():
        missing = [] if find_chromium() else ["chromium"]
        for program, packages in TEST_PROGRAMS.items():
            missing += [] if shutil.which(program) else packages
        if missing:
            os.environ["DEBIAN_FRONTEND"] = "noninteractive"
            run("apt-get", "update", "-qq")
            run("apt-get", "install", "-qq", "--no-install-recommends", *missing)
    elif not find_chromium():
        run(PYTHON, "-m", "playwright", "install", "chromium")
    if os.environ.get("POLEWISE_CHROMIUM"):
        os.environ["POLEWISE_CHROMIUM"] = find_chromium() or ""


def build(out: Path, quick: bool = False) -> None:
    install_python_packages("core.txt")
    install_npm_packages()
    packages = output(PYTHON, "-Xutf8", "-c", "import sysconfig as s; print(s.get_path('purelib'))")
    flags = ["--out", str(out), "--packages", packages, *(["--quick"] if quick else [])]
    run(find_node_tool("node"), "web/build/main.js", *flags)


class SiteHandler(http.server.SimpleHTTPRequestHandler):
    def guess_type(self, path: str | os.PathLike[str]) -> str:
        # Windows takes types from its registry, where .js is often plain text.
        return "text/javascript" if str(path).endswith(".js") else super().guess_type(path)

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Report only errors."""


def serve(site: Path, port: int, open_page: bool) -> None:
    handler = functools.partial(SiteHandler, directory=str(site))
    try:
        server = http.server.ThreadingHTTPServer(("127.0.0.1", port), handler)
    except (OSError, OverflowError):
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
    url = f"http://127.0.0.1:{server.server_port}/"
    print(f"Polewise is at {url} (Ctrl+C stops it)", flush=True)
    if open_page:
        webbrowser.open(url)
    with server, contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()


def lint() -> None:
    node = find_node_tool("node")
    run(PYTHON, "-m", "ruff", "check")
    run(PYTHON, "-m", "ruff", "format", "--check")
    run(PYTHON, "-m", "mypy")
    run(TOOLS / "lint-imports")
    run(node, "node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings")
    run(node, "node_modules/typescript/bin/tsc")


def prepare_checks(out: Path, with_page: bool = True) -> None:
    install_python_packages("dev.txt")
    if with_page:
        install_npm_packages()
        install_test_programs()
    os.environ["POLEWISE_DIST"] = str(out)
    os.environ["PYTHONPATH"] = os.pathsep.join([str(ROOT / "pycore"), str(ROOT / "tests")])
    os.environ["PYTHONUTF8"] = "1"
    # Tests start Python hundreds of times, and each start would compile the core again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest(*arguments: str) -> None:
    """The groups that stay in one process are those of tests/conftest.py."""
    # Thousands of problems share subexpressions, which SymPy's usual cache of 1,000 would forget.
    os.environ["SYMPY_CACHE_SIZE"] = "50000"
    # The oracles' matrices are small, and idle BLAS threads spin on the other workers' cores.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Tests of the page often wait, and a spare worker uses that time.
    workers = min((os.cpu_count() or 1) + 1, MOST_TEST_WORKERS)
    run(PYTHON, "-m", "pytest", f"--numprocesses={workers}", "--dist=loadgroup", *arguments)


def check_everything(out: Path, quick: bool) -> None:
    """Lint and test during the build. Tests of the page wait until its marker file is gone."""
    out.mkdir(parents=True, exist_ok=True)
    # If the build fails, they must not pass on an earlier one.
    (out / "site" / "index.html").unlink(missing_ok=True)
    marker = out / "building"
    marker.touch()
    os.environ["POLEWISE_BUILDING"] = str(marker)
    with ThreadPoolExecutor() as pool:
        built = pool.submit(build, out, quick)
        built.add_done_callback(lambda _: marker.unlink())
        lint()
        pytest()
        built.result()


def benchmark(names: list[str]) -> None:
    scripts = {path.stem: path for path in sorted((ROOT / "tests" / "benchmarks").glob("[!_]*.py"))}
    for name in names or scripts:
        if name not in scripts:
            sys.exit(f"There is no benchmark {name!r}. Choose from: {', '.join(scripts)}")
        print(f"\n== {name} ==", flush=True)
        run(PYTHON, scripts[name])


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Build, serve, test or benchmark Polewise.")
    commands = ["build", "serve", "test", "bench"]
    parser.add_argument("command", nargs="?", default="build", choices=commands)
    parser.add_argument("names", nargs="*", help="test files or benchmarks to run (default: all)")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="default: dist/")
    parser.add_argument("--core", action="store_true", help="test only the core, with no browser")
    parser.add_argument("--quick", action="store_true", help="leave out the single file and zip")
    parser.add_argument("--port", type=int, default=8000, help="if taken, a free one is used")
    parser.add_argument("--no-open", action="store_true", help="serve without opening a browser")
    arguments = parser.parse_intermixed_args()
    if arguments.names and arguments.command in ("build", "serve"):
        parser.error(f"unrecognized arguments: {' '.join(arguments.names)}")
    if arguments.core and arguments.command != "test":
        parser.error("--core belongs to the command test")
    return arguments


def main() -> None:
    arguments = read_arguments()
    out = arguments.out.resolve()
    if arguments.core:
        prepare_checks(out, with_page=False)
        pytest(*arguments.names or ["tests/core", "-m", "not slow"])
        return
    check_prerequisites()
    if arguments.command in ("test", "bench"):
        prepare_checks(out)
    if arguments.command == "test" and not arguments.names:
        check_everything(out, arguments.quick)
        return
    build(out, arguments.quick)
    if arguments.command == "serve":
        serve(out / "site", arguments.port, open_page=not arguments.no_open)
    elif arguments.command == "test":
        pytest(*arguments.names)
    elif arguments.command == "bench":
        benchmark(arguments.names)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
