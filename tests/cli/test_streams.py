"""What the commands print, where the output is a file, a closed pipe or nothing at all."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from spo2frag_app.cli.main import COMMANDS, main

ROOT = Path(__file__).parents[2]
RUN = ["run", "--example", "rc6"]
CLASS = ["typology", "RCF2M", "--sd", "0.149"]


def redirected(monkeypatch, words, encoding):
    file = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file, encoding))
    assert main(words) == 0
    return file.getvalue()


def test_a_file_gets_utf_8_whatever_the_code_page(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    text = redirected(monkeypatch, [*RUN, "--limit", "Ελαφρά 轻=0.01"], "cp1252").decode()
    assert "β" in text and "Ελαφρά 轻" in text


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_an_encoding_that_the_user_names_has_the_symbols_spelt_out(monkeypatch, encoding):
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    text = redirected(monkeypatch, [*RUN, "--limit", "Γ ≤ ș=0.01"], encoding).decode(encoding)
    assert "beta" in text and "Gamma <= s" in text and "\\" not in text


def test_every_help_can_be_spelt_in_ascii(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    for command in COMMANDS:
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
        with pytest.raises(SystemExit):
            main([command, "--help"])
        text = sys.stdout.buffer.getvalue().decode()
        assert command in text and "\\u" not in text and "\\x" not in text


@pytest.mark.parametrize(
    ("words", "closed", "status"),
    [(["--version"], "stdout", 0), ([*CLASS, "--json"], "stdout", 0), (["nonsense"], "stderr", 2)],
)
def test_a_closed_pipe_changes_no_status_and_prints_nothing(monkeypatch, words, closed, status):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)  # a buffer fails only at exit
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    done = subprocess.run([sys.executable, "-m", "spo2frag_app", *words], cwd=ROOT, **streams)
    os.close(writer)
    assert done.returncode == status
    assert not done.stdout and not done.stderr


@pytest.fixture
def failing_output(monkeypatch, tmp_path):
    with (tmp_path / "out").open("w") as file:

        def fail_with(number):
            def write(_):
                raise OSError(number, os.strerror(number))

            file.write = write
            monkeypatch.setattr(sys, "stdout", file)

        yield fail_with


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
def test_notices_are_still_given_when_the_results_are_not_read(capsys, failing_output, number):
    main(RUN)
    notices = capsys.readouterr().err
    failing_output(number)
    assert main(RUN) == 0
    assert capsys.readouterr().err == notices != ""


def test_a_full_disk_is_a_fault(capsys, failing_output):
    failing_output(errno.ENOSPC)
    assert main(CLASS) == 2
    assert "Cannot write the output: No space left" in capsys.readouterr().err


def test_a_program_with_no_console_still_does_its_work(monkeypatch, tmp_path):
    (tmp_path / "t.csv").write_text("name,file,example\nA,,rc6\n")
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["batch", str(tmp_path / "t.csv"), "--out", str(tmp_path / "out.csv")]) == 0
    assert "Collapse" in (tmp_path / "out.csv").read_text(encoding="utf-8")
