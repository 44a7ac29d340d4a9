import shutil

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.fingerprint import fingerprint
from betaline_schema.models import CommandModel, FormulaModel, PythonModel

PYTHON = PythonModel(name="m", function="model.py:evaluate", files=["mesh", "*.csv"])
COMMAND = CommandModel(
    name="m", command=["python", "model.py", "deck.inp", "outputs.json", "x" * 5000]
)
FILES = {
    "model.py": "import numpy, soil\ndef evaluate(x):\n    from fem.beam import solve\n",
    "soil.py": "import model\n",
    "fem/__init__.py": "",
    "fem/beam.py": "from . import springs\n",
    "fem/springs.py": "",
    "fem/unused.py": "",
    "mesh/fine/nodes.txt": "1",
    "loads.csv": "1",
    "deck.inp": "1",
    "outputs.json": "{}",
    "notes.txt": "",
}
IMPORTED = {"model.py", "soil.py", "fem/__init__.py", "fem/beam.py", "fem/springs.py"}


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        path = tmp_path / "study" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
    return tmp_path / "study"


@pytest.mark.parametrize(
    ("model", "used"),
    [(PYTHON, IMPORTED | {"mesh/fine/nodes.txt", "loads.csv"}), (COMMAND, IMPORTED | {"deck.inp"})],
)
def test_exactly_the_files_that_a_model_uses_count(folder, model, used):
    def counts(name):
        before = fingerprint(model, folder)
        (folder / name).write_text(FILES[name] + "# edited\n")
        return fingerprint(model, folder) != before

    assert set(filter(counts, FILES)) == used


def test_place_line_ends_timeout_and_seats_do_not_count(folder, tmp_path):
    moved = shutil.copytree(folder, tmp_path / "élan vital")
    (moved / "model.py").write_bytes(FILES["model.py"].replace("\n", "\r\n").encode())
    patient = PYTHON.model_copy(update={"timeout": 60, "seats": 2})
    assert fingerprint(patient, moved) == fingerprint(PYTHON, folder)


def test_the_block_counts(folder):
    one, other = (FormulaModel(name="m", outputs={"g": text}) for text in ("x", "-x"))
    assert fingerprint(one, folder) != fingerprint(other, folder)


@pytest.mark.parametrize(
    ("name", "place"), [("model.py", "model.function"), ("loads.csv", "model.files[1]")]
)
def test_a_missing_file_is_refused(folder, name, place):
    (folder / name).unlink()
    with pytest.raises(StudyError) as refusal:
        fingerprint(PYTHON, folder)
    assert str(refusal.value).startswith(f"{place}: there is no file")
