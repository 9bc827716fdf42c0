"""Where a Cortex-M image spends its instructions, from QEMU's log of the blocks that it runs."""

import subprocess
from collections import Counter
from pathlib import Path


def instructions_by_function(command: list[str], folder: Path, library: Path) -> dict[str, int]:
    """Runs a command of ports/run, and counts in the functions that `library` defines or calls."""
    sizes: dict[int, int] = {}
    runs: Counter[tuple[bytes, bytes]] = Counter()
    block = None
    with subprocess.Popen(["env", "SPARCAP_TRACE=1", *command], cwd=folder,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as emulator:
        for line in emulator.stderr or ():
            if line.startswith(b"Trace"):  # Trace 0: HOST [BASE/ADDRESS/FLAGS/MORE] FUNCTION
                block = None
                runs[line.split(b"/")[1], line.rpartition(b" ")[2]] += 1
            elif line.startswith(b"0x"):  # An instruction of the block being translated.
                if block is None:
                    block = int(line.partition(b":")[0], 16)
                    sizes[block] = 0
                sizes[block] += 1

    wanted = set(subprocess.check_output(["arm-none-eabi-nm", "-j", library], text=True).split())
    counts: Counter[str] = Counter()
    for (address, function), count in runs.items():
        if (name := function.decode().strip()) in wanted or name.startswith("__"):
            counts[name] += count * sizes[int(address, 16)]
    ranking = counts.most_common()
    names = subprocess.check_output(["arm-none-eabi-c++filt"], text=True,
                                    input="\n".join(name for name, _ in ranking))
    return {name: count for name, (_, count) in zip(names.splitlines(), ranking)}
