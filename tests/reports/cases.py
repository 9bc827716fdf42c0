"""The reports that the check makes. Add a case for each new one."""

from dataclasses import dataclass, field

# Names for channels, columns and variables, which must stay text and must not break the layout.
HOSTILE = "<script>alert(1)</script>&amp;</svg><b>"
LONG = "Tower_base_fore_aft_bending_moment_" * 5 + "end"


@dataclass
class Case:
    """`command` runs in a shell, with `--json --report FILE` added, in a folder of its own.

    The folder has `examples` linked in, `files` written to it, and `before` run in it, with
    `sparcap` and `simulate_turbine` on the PATH and the names above in $HOSTILE and $LONG.
    It also holds these made-up tables:

    loads.csv  600 s at 10 Hz: Time, TwrBsMyt, RootMyc1, $HOSTILE and $LONG, each about 1000 +- 300
    table.csv  200 rows: x1, x2, $HOSTILE and $LONG, all above zero, and y, a noisy function of them
    """

    name: str
    command: str
    numbers: list  # Paths into the JSON whose values the page must show: "channels[].del[0].value"
    plots: int  # The least number of plots. None may be empty.
    texts: list = field(default_factory=list)  # What else the page must say.
    files: dict = field(default_factory=dict)
    before: str = ""


MONITOR = f"""sample_rate = 10
window_s = 10
[drift]
[system]
gates = {{ top = {{ or = ["TwrBsMyt", "bolts"] }} }}
events = {{ bolts = 1e-4 }}
[channels.TwrBsMyt]
m = [4]
curve = "dnv-d-air"
scale = 0.03
prior_damage = 0.25
limit = 2500
[channels."{HOSTILE}"]
m = [4]
[channels.{LONG}]
m = [10]
"""

CASES = [
    # fatigue
    Case("fatigue-names", "sparcap fatigue loads.csv",
         ["channels[].name", "channels[].cycles", "channels[].del[].value"], 12, [HOSTILE, "N_eq"]),
    Case("fatigue-life", "sparcap fatigue --cases cases.csv --weibull 2:9.6 --channel TwrBsMxt "
         "--channel TwrBsMyt --curve dnv-d-air --scale 0.0006 --scf 1.1 --thickness 40",
         ["channels[].damage", "channels[].life_years", "channels[].del[].value", "cases[].name"],
         8, ["DNVGL-RP-C203", "Damage by load case"],
         files={"cases.csv": "file,case,wind,share,per_year\n6.out,,6,,\n12.out,,12,,\n"
                f"18.out,,18,,\n30.out,idling,,0.02,\n12.out,{HOSTILE},,,50\n"},
         before="for u in 6 12 18 30; do "
         "simulate_turbine --wind $u --seconds 200 --out $u.out; done"),

    # extremes
    Case("extremes", 'sparcap extremes loads.csv --limit TwrBsMyt=500:1550 --channel "$HOSTILE" '
         '--channel "$LONG"',
         ["rate_per_hour.estimate", "rate_per_hour.high", "probability.estimate",
          "limits[].return_level_50y.estimate", "channels[].name"], 5,
         ["demonstration", "few events"]),
    Case("extremes-states",
         "sparcap extremes run.out --limit TwrBsMyt=160000 --limit RootMyc1=18000 "
         "--state-channel WindVxi --edges 10,15,22 --weibull 2:9",
         ["rate_per_hour.estimate", "states[0].rate_per_hour.estimate", "states[].name"], 3,
         ["too little data"], before="simulate_turbine --wind 8,12,18 --hold 3600 --hours 3 "
         "--rate 5 --out run.out"),
    Case("extremes-merged", "sparcap extremes loads.csv --method gaidai-xing",
         ["rate_per_hour.estimate", "tail.a", "tail.b", "tail.c", "tail.d"], 3, ["k = 6"]),
    Case("extremes-none", "sparcap extremes loads.csv --limit TwrBsMyt=2000 --skip 590", [], 1,
         ["too few events"]),

    # monitor, inspect
    Case("monitor", "sparcap monitor turbine.toml loads.csv",
         ["digest", "channels[].del[0].value", "channels[0].life.remaining_years",
          "system.probability", "extremes.rate_per_hour.estimate"], 4, [HOSTILE, "steady"],
         {"turbine.toml": MONITOR}),
    Case("fleet", "sparcap inspect T1.state T2.state T3.state",
         ["states[].channels[0].damage", "states[].name"], 1, ["ranked by remaining life"],
         {"turbine.toml": MONITOR},
         'for n in 1 2 3; do sed "s/0.25/0.$n/" turbine.toml >$n.toml; '
         'sparcap monitor $n.toml loads.csv --name "T$n $HOSTILE" --state T$n.state; done'),

    # merge
    Case("merge", "sparcap merge a.state b.state --independent --out both.state",
         ["channels[].del[].value"], plots=1,
         files={"monitor.toml": "sample_rate = 10\n[channels.TwrBsMyt]\nm = [4]\n"},
         before="sparcap monitor monitor.toml loads.csv --state a.state\n"
                "sparcap monitor monitor.toml loads.csv --state b.state --skip 300"),

    # train
    Case("train-auto", "sparcap train table.csv --output y --hidden 8 --inducing 16 --trees 50 "
         "--folds 3 --out model",
         ["outputs[].rmse", "outputs[].r2", "outputs[].rmse_top10", "outputs[].settings",
          "outputs[].candidates[0].rmse", "flash_bytes", "instructions"], 2,
         [HOSTILE, "95 % intervals"]),
    Case("train-names", 'sparcap train table.csv --output "$HOSTILE" --output "$LONG" --model poly '
         "--out model", ["outputs[].rmse", "outputs[].name"], 4),
    Case("train-sensor", "sparcap train a.out b.out --output TwrBsMyt --input NcIMUTAxs "
         "--input PtfmPitch --input RootMyc1 --input GenTq --memory 10 --model poly --out model",
         ["outputs[].rmse", "ram_bytes"], 3, ["Worst error in DEL", "Runs at 10 Hz"],
         before="simulate_turbine --seconds 120 --out a.out; "
         "simulate_turbine --seconds 120 --seed 2 --out b.out"),

    # fit
    Case("fit", "sparcap fit table.csv", ["marginals[].fits[].aic", "copulas[].fits[].bic"], 20,
         [HOSTILE, "weibull", "clayton"]),
    Case("fit-few", "sparcap fit few.csv", ["marginals[0].fits[0].parameters.sd"], 2,
         ["needs positive values"], {"few.csv": "load,b\n-1,7\n0,7\n2,7\n,7\n1,7\n"}),

    # reliability
    *(Case(f"reliability-{method}", f"sparcap reliability s.toml --method {method}",
           ["system.pf", "system.beta", "limit_states[].pf", "dependence.gaussian_copula", "calls"],
           plots, [HOSTILE], {"s.toml": f"""[variables]
U = {{ distribution = "weibull", shape = 2.5, scale = 9.7 }}
Hs = {{ distribution = "weibull", shape = 2.1, scale = 3.9 }}
R = {{ distribution = "lognormal", mean = 44, sd = 3 }}
[limit_states]
'{HOSTILE}' = "R - U - 2*Hs"
{LONG} = "11 - Hs"
"""})
      for method, plots in (("auto", 5), ("form", 4), ("active", 5))),
    Case("reliability-safe", "sparcap reliability s.toml", ["system.high"], 0, ["upper bound"],
         {"s.toml": "variables.x = { distribution = 'uniform', min = 0, max = 1 }\n"
                    "limit_states.g = '2 - x'\n"}),

    # sensitivity
    Case("sensitivity", "sparcap sensitivity table.csv --mu y --sigma x2",
         ["reference.mu", "ranking[].score", "points[].kl_transformed"], plots=8, texts=[HOSTILE]),
    Case("sensitivity-seeds", "sparcap sensitivity seeds.csv --damage y",
         ["lognormal_p_value", "ranking[].p_value"], plots=6,
         before="""awk -F, 'NR == 1 { print "U,I,y"; next }
                   { k = NR % 25; print k "," k * 7 % 25 "," $5 * exp(k * (24 - k) / 50) }
                ' table.csv >seeds.csv"""),

    # life
    Case("life", "sparcap life study.toml --years 25",
         ["components[].pf", "components[].beta", "components[].median_life_years"], plots=4,
         texts=[HOSTILE], files={"study.toml": "".join(f"""
             [components.'{name}'.modes.'{name}']
             cycles_per_year = 5e6
             stress_range = {{ distribution = "weibull", shape = 1, scale = {scale} }}
             curve = "dnv-d-air"
             stress_factor = {{ distribution = "lognormal", mean = 1, sd = 0.1 }}
             """ for name, scale in (("weld", 12), (HOSTILE, 10), (LONG, 8)))}),

    # system
    Case("system-study", "sparcap system study.toml",
         ["probability", "failure_rate", "mttf", "events[].posterior", "gates[].probability"], 4,
         ["Evidence", HOSTILE], {"study.toml": f"""
            [system]
            time = 25
            [system.gates]
            platform = {{ or = ["mooring", "pumps", "{HOSTILE}"] }}
            mooring = {{ at_least = 2, of = ["line1", "line2", "{LONG}"] }}
            pumps = {{ spare = ["duty", "standby"], dormancy = 0.1 }}
            [system.events]
            line1 = {{ distribution = "weibull", shape = 3, scale = 70 }}
            line2 = {{ distribution = "weibull", shape = 3, scale = 70 }}
            "{LONG}" = {{ distribution = "lognormal", mean = 60, sd = 20 }}
            "{HOSTILE}" = 0.001
            duty = {{ rate = 0.01 }}
            standby = {{ rate = 0.01 }}
            [system.evidence]
            line1 = {{ sound_at = 5, failed_by = 10 }}"""}),
    Case("system-simulated", "sparcap system t.dft --time 9", ["probability", "mttf"], 4,
         ["95 % interval"], {"t.dft": "T csp a b; a shape=2 rate=5; b shape=2 rate=5;"}),

]
