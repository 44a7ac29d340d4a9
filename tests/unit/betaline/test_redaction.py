import pytest

from betaline.redaction import Secrets


@pytest.mark.parametrize(
    ("text", "masked"),
    [
        ("Input.exe --AppServerPassword=a<B3 --x=1", "Input.exe --AppServerPassword=*** --x=1"),
        ("solve --api-key k3y -v", "solve --api-key *** -v"),
        ('{"client_secret": "a \\" b", "n": 1}', '{"client_secret": "***", "n": 1}'),
        ("Authorization: Bearer abc.def-12345", "Authorization: Bearer ***"),
        ("http://me:pw@here/run?token=abc&n=1", "http://me:***@here/run?token=***&n=1"),
        ("Passwort: geheim", "Passwort: ***"),
    ],
)
def test_what_follows_the_name_of_a_secret_is_masked(text, masked):
    assert Secrets().hidden(text) == masked


def test_a_known_secret_is_masked_in_each_spelling():
    secrets = Secrets({"DB_PASSWORD": 'é/"x y', "DATABASE": "pg://me:p%40ss1@here/db"})
    text = 'é/"x y, \\u00e9/\\"x y, %C3%A9%2F%22x%20y, p@ss1'
    assert secrets.hidden(text) == "***, ***, ***, ***"


def test_a_short_secret_is_masked_in_a_model_and_not_in_other_words():
    model = {"command": ["solve", "--password", "ab"], "options": {"token": 42, "level": 2}}
    secrets = Secrets(model)
    assert secrets.masked(model) == {
        "command": ["solve", "--password", "***"],
        "options": {"token": "***", "level": 2},
    }
    assert secrets.hidden("a stable run") == "a stable run"


def test_ordinary_text_is_left_as_it_is():
    secrets = Secrets({"PWD": "/models", "TOKENIZERS": "fast", "NEEDS_AUTH": "true"})
    text = 'Unrecognized token: Load_1 in /models; unknown key "fast"; true; another password than'
    assert secrets.hidden(text) == text
