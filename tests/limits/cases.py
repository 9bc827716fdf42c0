"""Input past each row of the table in docs/limits.md."""

import struct
from dataclasses import dataclass


@dataclass
class Padded:
    """A file that goes on with zero bytes, which take no room on disk."""

    start: bytes
    size: int


def each(count, pattern, between=""):
    return between.join(pattern.replace("@", str(i)).replace("+", str(i + 1)) for i in range(count))


def wide_table(columns):
    rows = [",".join(str((row + 1) * (i + 7) % 101) for i in range(columns)) for row in range(30)]
    return "\n".join([each(columns, "c@", ","), *rows]) + "\n"


def outb(channels, rows):
    """An OpenFAST binary file of zeros."""
    names = "".join(f"{name:10}" for name in ["Time", *each(channels, "c@ ").split()])
    start = (struct.pack("<hiidd", 2, channels, rows, 0, 0.1) + struct.pack("<f", 1) * channels
             + bytes(4 * channels + 4) + names.encode() + b"(s)       " * (channels + 1))
    return Padded(start, len(start) + 2 * channels * rows)


def variables(count):
    return each(count, '[variables.x@]\ndistribution = "normal"\nmean = 1\nsd = 1\n')


def solver(lines=""):
    return variables(1) + '[solver]\ncommand = ["echo", "{{x0}}"]\noutputs = ["y"]\n' + lines


def open_psa(inside):
    return f"<opsa-mef>{inside}</opsa-mef>"


def nested(tag, depth, core=""):
    return f"<{tag}>" * depth + core + f"</{tag.split()[0]}>" * depth


HUGE = Padded(("Time,a\n" + each(20000, "@,1\n")).encode(), 4 << 30)
MONITOR = "sample_rate = 10\n"
MODE = ('cycles_per_year = 1e6\ncurve = "dnv-d-air"\n'
        'stress_range = { distribution = "weibull", shape = 1, scale = 8 }\n')
EVENT = '<define-basic-event name="e">{}</define-basic-event>'
GATE = '<define-fault-tree name="t"><define-gate name="g">{}</define-gate></define-fault-tree>'
USE, CHANCE = '<basic-event name="e"/>', '<float value="0.1"/>'

# The row, the arguments, what the refusal must say, and a function that gives the files.
CASES = [
    ("a line of text", "channels a.csv", "limit of 1 MB",
     lambda: {"a.csv": "Time,a\n0," + "1" * (8 << 20)}),
    ("a line of text", "channels a.csv", "limit of 1 MB", lambda: {"a.csv": HUGE}),
    ("columns", "channels a.csv", "limit of 20000 columns", lambda: {"a.csv": wide_table(20001)}),
    ("columns", "channels a.outb", "19999", lambda: {"a.outb": outb(20000, 1)}),
    ("a table of load cases", "fatigue --cases a.csv", "limit of 16 MB",
     lambda: {"a.csv": "file,hours\n" + ("a" * 60 + ".outb,1\n") * 300000}),
    ("a TOML file", "monitor a.toml", "limit of 2 MB", lambda: {"a.toml": HUGE}),
    ("nesting in TOML", "monitor a.toml", "32 levels", lambda: {"a.toml": "a = " + "[" * 1000000}),
    ("nesting in TOML", "doe a.toml -n 1", "32 levels",
     lambda: {"a.toml": "a." * 500000 + "a = 1"}),
    ("a model, bundle or state", "predict a.model a.csv", "limit of 512 MB",
     lambda: {"a.model": HUGE, "a.csv": wide_table(2)}),
    ("a model, bundle or state", "inspect a.state", "limit of 512 MB", lambda: {"a.state": HUGE}),

    ("DEL slopes of a channel", "fatigue a.outb " + each(9, "--m +", " "), "at most 8",
     lambda: {"a.outb": outb(1, 9)}),
    ("channels in `extremes`", "extremes a.outb", "the most is 1024",
     lambda: {"a.outb": outb(1025, 9)}),
    ("the ratio of sample rates in `extremes`", "extremes a.csv b.csv --limit a=9", "1000 times",
     lambda: {"a.csv": "Time,a\n0,1\n0.001,2\n", "b.csv": "Time,a\n0,1\n2,2\n"}),
    ("k of the Gaidai-Xing estimator", "extremes a.outb --method gaidai-xing --k 65", "to 64",
     lambda: {"a.outb": outb(1, 9)}),

    ("a monitor's channels", "monitor a.toml", "at most 1024",
     lambda: {"a.toml": MONITOR + each(50000, "[channels.c@]\nm = [4]\n")}),
    ("terms of a combined channel", "monitor a.toml", "to 16 terms",
     lambda: {"a.toml": MONITOR + each(17, "[channels.c@]\n") + "[channels.s.combine]\n"
              + each(17, "c@ = 1\n")}),
    ("operating states", "monitor a.toml", "at most 256",
     lambda: {"a.toml": MONITOR + '[channels.a]\nlimit = 1\n[states]\nchannel = "a"\n'
              + f"edges = [{each(256, '@', ',')}]"}),
    ("a rainflow residue", "monitor a.toml", "1048576",
     lambda: {"a.toml": MONITOR + "[channels.a]\nm = [4]\nresidue = 1048577"}),
    ("a monitor's memory in the tool", "monitor a.toml a.outb", "the most is 256",
     lambda: {"a.toml": MONITOR + each(100, "[channels.c@]\nm = [4]\nresidue = 1048576\n"),
              "a.outb": outb(100, 9)}),

    ("a model's inputs or outputs", "train a.csv --output c0 --out m", "at most 1024",
     lambda: {"a.csv": wide_table(1100)}),
    ("values to train on", "train a.outb --output c0 --out m", "at most 50000000",
     lambda: {"a.outb": outb(100, 10_000_000)}),
    ("a model's parts", "train a.csv --output c0 --out m --inducing 1025", "to 1024", dict),
    ("a model's parts", "train a.csv --output c0 --out m --hidden 513", "to 512", dict),
    ("a model's parts", "train a.csv --output c0 --out m --trees 10001", "to 10000", dict),

    ("a study's variables", "doe a.toml -n 1", "to 2000", lambda: {"a.toml": variables(20000)}),
    ("a study's limit states", "reliability a.toml", "to 500",
     lambda: {"a.toml": variables(1) + "[limit_states]\n" + each(50000, 'g@ = "x0"\n')}),
    ("an expression", "reliability a.toml", "too long",
     lambda: {"a.toml": variables(1) + f'[limit_states]\ng = "{"(" * 99999}x0{")" * 99999}"'}),
    ("variables of a limit state in active learning", "reliability a.toml --method active",
     "up to 40",
     lambda: {"a.toml": variables(41) + f'[limit_states]\ng = "{each(41, "x@", "-")}"'}),
    ("values in a design", "doe a.toml -n 25000001", "at most 25000000",
     lambda: {"a.toml": variables(2)}),
    ("runs in a campaign", "simulate a.toml -n 1000001 --out runs", "at most 1000000",
     lambda: {"a.toml": solver()}),
    ("a solver's template", "simulate a.toml -n 1 --out runs", "limit of 256 MB",
     lambda: {"a.toml": solver('templates = ["in"]'), "in": HUGE}),
    ("columns in `fit`", "fit a.csv", "up to 100", lambda: {"a.csv": wide_table(101)}),
    ("a table in `sensitivity`", "sensitivity a.csv --damage c0", "up to 200",
     lambda: {"a.csv": wide_table(202)}),
    ("a table in `sensitivity`", "sensitivity a.csv --damage d", "100000",
     lambda: {"a.csv": "x,d\n" + each(110000, "@.5,1\n")}),
    ("components in `life`", "life a.toml --years 1", "1000",
     lambda: {"a.toml": each(1001, "[components.c@.modes.m]\n" + MODE)}),
    ("components in `life`", "life a.toml --years 1", "50",
     lambda: {"a.toml": each(51, "[components.c.modes.m@]\n" + MODE)}),
    ("samples times modes in `life`", "life a.toml --years 1 --samples 6e6", "at most 5000000 ",
     lambda: {"a.toml": each(20, "[components.c.modes.m@]\n" + MODE)}),

    ("a fault tree's file", "system a.xml", "limit of 16 MB", lambda: {"a.xml": HUGE}),
    ("gates and events", "system a.dft", "more than 200000",
     lambda: {"a.dft": f"toplevel g;\ng or {each(200001, 'e@ ')};\n"
              + each(200001, "e@ prob=0.1;\n")}),
    ("gates and events", "system a.dft --time 1", "10000",
     lambda: {"a.dft": f"toplevel g;\ng pand {each(10000, 'e@ ')};\n"
              + each(10000, "e@ lambda=1;\n")}),
    ("levels of gates", "system a.dft", "5000 deep",
     lambda: {"a.dft": "toplevel g0;\n" + each(99999, "g@ or g+;\n") + "g99999 prob=0.1;\n"}),
    ("units of a spare gate", "system a.dft --time 1", "limit is 250",
     lambda: {"a.dft": f"toplevel g;\ng wsp {each(251, 'e@ ')};\n" + each(251, "e@ lambda=1;\n")}),
    ("nesting in Open-PSA", "system a.xml", "500 deep",
     lambda: {"a.xml": open_psa(GATE.format(nested("not", 200000, USE)) + EVENT.format(CHANCE))}),
    ("nesting in Open-PSA", "system a.xml", "500 deep",
     lambda: {"a.xml": open_psa(GATE.format(USE) + EVENT.format(nested("neg", 200000, CHANCE)))}),
    ("nesting in Open-PSA", "system a.xml", "100 deep",
     lambda: {"a.xml": open_psa(nested('define-component name="c"', 100000))}),
]
