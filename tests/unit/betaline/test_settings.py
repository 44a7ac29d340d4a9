import ssl

import kombu
import pytest

from betaline import settings
from betaline_schema.refusals import Invalid


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_token_is_read_from_a_file_however_it_was_saved(tmp_path, monkeypatch, encoding):
    (tmp_path / "token").write_bytes("bl_abc\r\n".encode(encoding))
    monkeypatch.setenv("BETALINE_TOKEN_FILE", str(tmp_path / "token"))
    assert (settings.token(), settings.token("given")) == ("bl_abc", "given")


def test_a_token_file_that_is_missing_empty_or_not_alone_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("BETALINE_TOKEN_FILE", str(tmp_path / "token"))
    with pytest.raises(Invalid, match="cannot be read"):
        settings.token()
    (tmp_path / "token").touch()
    with pytest.raises(Invalid, match="must hold a token"):
        settings.token()
    monkeypatch.setenv("BETALINE_TOKEN", "bl_abc")
    with pytest.raises(Invalid, match="both set"):
        settings.token()


def test_origins_are_spelt_as_a_browser_sends_them(monkeypatch):
    assert settings.cors_origins() == []
    monkeypatch.setenv("BETALINE_CORS_ORIGINS", "https://A.example:443/, http://[::1]:3000,")
    assert settings.cors_origins() == ["https://a.example", "http://[::1]:3000"]


@pytest.mark.parametrize(
    ("variable", "value", "read"),
    [
        ("BETALINE_CORS_ORIGINS", "a.example", settings.cors_origins),
        ("BETALINE_CORS_ORIGINS", "https://a.example/app", settings.cors_origins),
        ("BETALINE_LOG_FORMAT", "xml", settings.log_format),
    ],
)
def test_a_setting_that_could_never_work_is_refused_by_name(monkeypatch, variable, value, read):
    monkeypatch.setenv(variable, value)
    with pytest.raises(Invalid, match=variable):
        read()


@pytest.mark.parametrize(
    ("url", "check"),
    [
        ("rediss://:secret@host:6380/0", ssl.CERT_REQUIRED),
        ("rediss://host/0?ssl_ca_certs=ca.pem", ssl.CERT_REQUIRED),
        ("rediss://host/0?ssl_cert_reqs=none", ssl.CERT_NONE),
    ],
)
def test_the_certificate_of_a_broker_is_checked_unless_the_url_waives_it(monkeypatch, url, check):
    monkeypatch.setenv("BETALINE_BROKER_URL", url)
    assert kombu.Connection(settings.broker_url()).ssl["ssl_cert_reqs"] == check
