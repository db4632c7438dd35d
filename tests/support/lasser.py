"""Lasser's 18 examples, with repaired control points and exactly computed results.

Each result is (x, y, first parameter, second parameter), from rational resultants.
"""

import json
from pathlib import Path

EXAMPLES = json.loads(Path(__file__).with_name("lasser_examples.json").read_text())
