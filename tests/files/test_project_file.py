import json
import math
import shutil

import numpy as np
import pytest

from spo2frag_app import InputError, LimitState, Project, load_project, save_project
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.files.project_file import project_bytes
from tests.frames import DATA, frame_project

VERSION_1 = DATA / "format_1" / "three_tabs.spo2frag"
VERSION_2 = DATA / "format_2" / "study.spo2frag"


def flattened(value, path=""):
    items = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else None
    )
    return (
        {path: value}
        if items is None
        else {
            key: leaf
            for name, item in items
            for key, leaf in flattened(item, f"{path}/{name}").items()
        }
    )


@pytest.mark.parametrize(
    ("saved", "command"),
    [(VERSION_1, "run"), (VERSION_1, "imstar"), (VERSION_1, "typology"), (VERSION_2, "run")],
)
def test_a_released_project_always_gives_the_same_results(cli, tmp_path, saved, command):
    """Never save those files again: they stand for the projects that users have."""
    expected = flattened(json.loads(saved.with_name(f"{command}.json").read_text()))
    found = flattened(cli(command, shutil.copy(saved, tmp_path)))
    for key, value in expected.items():
        assert found[key] == (
            pytest.approx(value, rel=1e-3) if isinstance(value, float) else value
        ), key


@pytest.mark.parametrize("path", [VERSION_1, VERSION_2])
def test_a_released_project_opens_whole(path):
    saved = flattened(json.loads(path.read_bytes())["project"])
    opened = flattened(json.loads(project_bytes(load_project(path)))["project"])
    assert saved.items() <= opened.items()


def test_a_project_comes_back_equal(tmp_path):
    save_project(frame_project("rc6"), tmp_path / "a.spo2frag")
    assert load_project(tmp_path / "a.spo2frag") == frame_project("rc6")


def test_bad_input_and_a_diverged_row_are_saved_as_they_are(tmp_path):
    curve = ImportedCurve(np.array([[0], [1], [np.nan]]), np.array([0, 1, 1e55]))
    save_project(
        Project(pushover=curve, seed=1.5, limit_states=(LimitState("NaN", math.nan),)),
        tmp_path / "a.spo2frag",
    )
    json.loads((tmp_path / "a.spo2frag").read_text(), parse_constant=pytest.fail)
    opened = load_project(tmp_path / "a.spo2frag")
    assert (opened.pushover, opened.seed, opened.limit_states[0].name) == (curve, 1.5, "NaN")
    assert math.isnan(opened.limit_states[0].threshold)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b'"version":2', b'"version":3', "newer SPO2FRAG.*Update"),
        (b'"version":2', b'"version":"x"', "no valid format version"),
        (b"spo2frag-project", b"other", "no SPO2FRAG project"),
        (b'"masses"', b'"masess"', "unknown key 'masess'"),
        (b'"method":"spo2ida"', b'"method":"magic"', "damaged.*method"),
        (b'"shear":[0.0,', b'"shear":[', "damaged.*one row"),
        (b'"shear":[0.0,', b'"shear":["x",', "damaged"),
        (b"}}\n", b"", "damaged.*Open a backup"),
    ],
)
def test_a_damaged_or_newer_file_names_the_cause(tmp_path, old, new, words):
    (tmp_path / "a.spo2frag").write_bytes(
        project_bytes(frame_project("rc3_soft")).replace(old, new)
    )
    with pytest.raises(InputError, match=words):
        load_project(tmp_path / "a.spo2frag")
