#!/bin/sh
# Ten simulated minutes in the given weather, and their damage to a weld at the tower's base.
# A tube 6.5 m across with a 27 mm wall has 0.00113 MPa for each kN-m.
set -e
trap 'rm -f loads.out' EXIT
simulate_turbine "$@" --out loads.out
sparcap fatigue loads.out --channel TwrBsMyt --curve dnv-d-air --scale 0.00113 --json
