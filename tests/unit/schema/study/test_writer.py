from pathlib import Path

import pytest

from betaline_schema.study.definition import parse_study
from betaline_schema.study.loader import read_sent, read_study
from betaline_schema.study.writer import study_text

EXAMPLES = Path(__file__).parents[4] / "examples"

AWKWARD = {
    "name": "null",
    "about": {"project": "a: b # c", "description": 'two  spaces\nand a "line", =1 & <b>'},
    "variables": {
        "c": {"distribution": "normal", "mean": 1e-7, "sd": 0.1 + 0.2, "unit": "~"},
        "no": 1e22,
        "d": "min(c, 2) * 3",
    },
    "model": "007",
    "limit_states": {"2": "max(fs, 0) < 1", "1": "fs < 2"},
    "method": {"name": "auto", "extra_probes": 3},
    "on_incompatible": "condition",
}


@pytest.mark.parametrize(
    "path", [None, *sorted(EXAMPLES.glob("*/*.yaml"))], ids=lambda p: p and p.parent.name
)
def test_a_written_study_is_read_back_as_the_same(path):
    study = read_study(path).study.for_coordinator("1234") if path else parse_study(AWKWARD)
    again = read_sent(study_text(study), {}).study
    assert (again.model_dump_json(), again.stated) == (study.model_dump_json(), study.stated)
