import betaline
from tests.support.beam import Beam

TAKE_THE_SEAT = """\
(HERE / "seat").mkdir()  # fails if another run holds it
    time.sleep(0.2)
    (HERE / "seat").rmdir()"""


def test_a_model_with_one_seat_runs_alone_however_many_slots_there_are(tmp_path):
    model = {"name": "beam", "type": "python", "function": "model.py:evaluate", "seats": 1}
    beam = Beam(tmp_path, TAKE_THE_SEAT, model=model, max_evaluations=4)
    result = betaline.run(beam.file, workers=4, data_dir=tmp_path / "data")
    assert result.evaluations.ok == len(beam.calls()) == 4
