import pytest

from betaline_schema.errors import StudyError
from betaline_worker.decks.templates import Template, Unwritable


@pytest.mark.parametrize(
    ("text", "x", "filled"),
    [
        ("{{x}}", 20000.0, "20000.0"),
        ("{{ x }}", 1e-7, "1.0e-07"),
        ("{{ x }}", -1.2345678901234567e-5, "-1.2345678901235e-05"),
        ("|{{ x:8.2f }}|", 3.14159, "|    3.14|"),
        ("|{{ x:<8 }}|", 2.5, "|2.5     |"),
        ("{{ x:6 }}", 3.14159265, "3.1416"),
        ("{{ x:.2D }}", 1500.0, "1.50D+03"),
        ("{{ floor(x):d }}", 7.9, "7"),
        ("{ {{ 1000 * x }} }", 0.5, "{ 500.0 }"),
    ],
)
def test_a_blank_is_filled(text, x, filled):
    assert Template(text, ()).text({"x": x}) == filled


@pytest.mark.parametrize(
    ("text", "x", "message"),
    [
        ("{{ x:6.3f }}", 1234.5, "does not fit"),
        ("{{ x:d }}", 1.5, "whole numbers"),
        ("{{ sqrt(x) }}", -1.0, "no finite value"),
    ],
)
def test_a_number_that_cannot_be_written_faithfully_is_not_written(text, x, message):
    with pytest.raises(Unwritable, match=f"deck:2: .*{message}"):
        Template(f"title\n{text}", (), "deck").text({"x": x})


@pytest.mark.parametrize("blank", ["{{ x:F10.3 }}", "{{ x:5.2d }}", "{{ x + }}", "{{ open(x) }}"])
def test_a_bad_blank_is_refused_with_its_line(blank):
    with pytest.raises(StudyError, match="deck:2: in "):
        Template(f"title\r\n{blank}", (), "deck")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_all_but_the_blanks_is_kept_byte_for_byte(tmp_path, encoding):
    (tmp_path / "deck").write_bytes("$ Böschung 35°\r\nE {{ höhe }}\nend\r\n".encode(encoding))
    content = Template.read(tmp_path, "deck", ()).content({"höhe": 2.5})
    assert content == "$ Böschung 35°\r\nE 2.5\nend\r\n".encode(encoding)


@pytest.mark.parametrize(
    ("blank", "constants", "count"),
    [("{{ x:.1f }}", [], 1), ("{{ x:.1f }}", ["x"], 0), ("{{ x:.4f }}", [], 0), ("{{ x }}", [], 0)],
)
def test_too_few_digits_are_noticed_even_at_a_round_mean(blank, constants, count):
    assert len(list(Template(blank, ()).warnings({"x": 0.3}, constants))) == count
