"""Checks the format and style of the given files, or of all. Run it as `tools/dev lint`."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build" / "release"
BATCH = 12
TIDY = ["clang-tidy", "--quiet", "--extra-arg=-Wno-unknown-warning-option",
        "--extra-arg=-Wno-ignored-optimization-argument"]


def run(command: list[str], files: list[Path]) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(command + [str(file) for file in files], cwd=ROOT, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)


def passes(command: list[str], files: list[Path]) -> bool:
    if not files:
        return True
    result = run(command, files)
    if result.returncode != 0:
        print(result.stdout, end="", flush=True)
    return result.returncode == 0


def project_files() -> list[Path]:
    listing = subprocess.check_output(["git", "ls-files", "-zco", "--exclude-standard"], cwd=ROOT)
    return [ROOT / name for name in os.fsdecode(listing).split("\0") if (ROOT / name).is_file()]


def is_script(file: Path, suffix: str, *interpreters: bytes) -> bool:
    with file.open("rb") as stream:
        first = stream.readline(80).strip()
    return file.suffix == suffix or (first.startswith(b"#!") and first.endswith(interpreters))


def compile_flags() -> dict[Path, tuple[str, ...]]:
    """What decides the meaning of each source: its definitions, include paths and warnings."""
    flags: dict[Path, tuple[str, ...]] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        kept = [word for before, word in zip([""] + words, words)
                if word.startswith(("-D", "-I", "-W", "-std", "-isystem")) or before == "-isystem"]
        flags.setdefault(Path(entry["file"]), tuple(kept))
    return flags


def batch_is_clean(files: list[Path], flags: tuple[str, ...]) -> bool:
    """Lints the files as one source, since clang-tidy spends its time in the headers they share."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=BUILD) as batch:
        batch.writelines(f'#include "{file}"  // NOLINT\n' for file in files)
        batch.flush()
        # The compiler's warnings, such as one file's name shadowing another's, are the build's job.
        command = TIDY + [f"--header-filter=^{ROOT}/", batch.name, "--", *flags, "-w"]
        return run(command, []).returncode == 0


def tidy(files: list[Path], flags: tuple[str, ...]) -> bool:
    """Halves a batch that fails, down to single files: private names may clash between them."""
    if len(files) == 1:
        return passes(TIDY + ["-p", str(BUILD)], files)
    if batch_is_clean(files, flags):
        return True
    half = len(files) // 2
    return all([tidy(files[:half], flags), tidy(files[half:], flags)])


def tidy_jobs(files: list[Path]) -> list[tuple[list[Path], tuple[str, ...]]]:
    flags = compile_flags()
    groups: dict[tuple[Path, tuple[str, ...]], list[Path]] = defaultdict(list)
    for file in files:
        if file.suffix == ".cpp" and file in flags:
            # The static analyser, which the library gets, reads only a main file.
            alone = file.is_relative_to(ROOT / "src") or "int main(" in file.read_text()
            groups[file if alone else file.parent, flags[file]].append(file)
    return [(group[start:start + BATCH], key[1])
            for key, group in groups.items() for start in range(0, len(group), BATCH)]


def types_hold(scripts: list[Path]) -> bool:
    """A folder at a time, since its scripts import each other. Tests need no annotations."""
    folders: dict[Path, list[Path]] = defaultdict(list)
    for script in scripts:
        if not script.is_relative_to(ROOT / "tests"):
            folders[script.parent].append(script)
    mypy = ["/usr/bin/python3", "-m", "mypy", "--strict", "--scripts-are-modules",
            "--ignore-missing-imports", f"--cache-dir={ROOT}/build/mypy"]
    return all([passes(mypy, group) for group in folders.values()])


def main() -> int:
    files = [Path(name).resolve() for name in sys.argv[1:]] or project_files()
    for file in files:
        if not file.is_file():
            print(f"tools/dev lint: {file} is not a file", file=sys.stderr)
            return 2
    sources = [file for file in files if file.suffix in (".c", ".h", ".cpp", ".hpp")]
    shell = [file for file in files if is_script(file, ".sh", b"/sh", b"bash")]
    python = [file for file in files if is_script(file, ".py", b"python3")]
    results = {
        "clang-format": passes(["clang-format", "--dry-run", "--Werror"], sources),
        "shellcheck": passes(["shellcheck", "--external-sources"], shell),
        "flake8": passes(["/usr/bin/python3", "-m", "flake8", "--max-line-length=100"], python),
        "mypy": types_hold(python),
    }
    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "1"))) as pool:
        results["clang-tidy"] = all(list(pool.map(lambda job: tidy(*job), tidy_jobs(sources))))
    failed = [name for name, passed in results.items() if not passed]
    print(f"lint: {', '.join(failed)} failed" if failed else f"lint: {len(files)} files are clean")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
