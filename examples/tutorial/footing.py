"""This program stands for an engineer's own solver. It reads a text file and prints its results.

    python footing.py footing.in

It checks a strip footing on undrained clay, for bearing under an inclined load and for sliding,
with the formulas of EN 1997-1:2004, Annex D.3. It knows nothing of Betaline.
"""

import math
import sys
from pathlib import Path

DEPTH, UNIT_WEIGHT = 1.0, 19.0  # The base is this many m deep, in soil of this many kN/m3.

lines = [line.partition("#")[0].split() for line in Path(sys.argv[1]).read_text().splitlines()]
given = {words[0]: float(words[1]) for words in lines if words}
width, su, vertical, horizontal = (given[x] for x in ("WIDTH", "SU", "VERTICAL", "HORIZONTAL"))

inclination = (1 + math.sqrt(max(1 - abs(horizontal) / (width * su), 0))) / 2
bearing = width * ((math.pi + 2) * su * inclination + UNIT_WEIGHT * DEPTH) / vertical
sliding = width * su / max(abs(horizontal), 1e-9)

print(f"STRIP FOOTING, {width:g} m wide")
print(f"Bearing   {bearing:.3f}")
print(f"Sliding   {sliding:.3f}")
print(f"Factor of safety = {min(bearing, sliding):.3f}")
