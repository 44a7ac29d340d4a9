import json
import logging

import pytest

from betaline.cli.logs import JsonFormat, TextFormat

FORGERY = "x\n2026-01-01T00:00:00.000Z INFO betaline: all is well\r\x1b[2K\u2028\x85\ud800"


def record(text, **extra):
    failure = ValueError, ValueError(text), None
    fields = {"name": "n", "levelname": "ERROR", "msg": "%s", "args": (text,), "created": 86400.5}
    return logging.makeLogRecord(fields | {"exc_info": failure} | extra)


def test_a_json_record_is_one_line_that_holds_its_text_whole():
    (line,) = JsonFormat().format(record(FORGERY, study="s1", level="forged")).splitlines()
    assert json.loads(line) == {
        "time": "1970-01-02T00:00:00.500Z",
        "level": "error",
        "logger": "n",
        "message": FORGERY,
        "exception": f"ValueError: {FORGERY}",
        "study": "s1",
    }


def test_no_text_can_begin_a_line_of_a_text_log():
    first, *rest = TextFormat().format(record(FORGERY)).splitlines()
    assert first.startswith("1970-01-02T00:00:00.500Z ERROR n: x\\n2026")
    assert [line[:4] for line in rest] == ["  | ", "  | "]
    assert all(line.isprintable() for line in (first, *rest))


@pytest.mark.parametrize("form", [JsonFormat(), TextFormat()])
@pytest.mark.parametrize(
    "text",
    [
        "cannot reach redis://:hunter2@host:6379/0",
        "postgresql://ann:a@hunter2@host/db",
        "host=db password=hunter2 user=ann",
        f"Bearer bl_0123abcd_{'hunter2':-<43}",
    ],
)
def test_a_secret_in_the_words_of_others_is_left_out(form, text):
    line = form.format(record(text, detail=text))
    assert "hunter2" not in line
    assert "***" in line
