"""Records, encodings and further intensities in the window."""

import numpy as np
from PySide6.QtWidgets import QLabel

from tests.files.test_network_records import BOTH
from tests.files.test_other_scripts import BODY


def test_the_window_says_how_a_record_was_read(user, tmp_path):
    (tmp_path / "a.V2").write_text(BOTH["a.V2"])
    user.menu("IM* study")
    user.step("Motions")
    user.click("Choose record…", tmp_path / "a.V2")
    texts = " ".join(label.text() for label in user.visible(QLabel))
    assert "203 points at 0.01 s. CSMIP volume 2, in cm/s2" in texts


def test_the_encoding_can_be_chosen(user, tmp_path):
    (tmp_path / "a.csv").write_bytes(f"Д (mm),V (kN)\n{BODY}".encode("cp1251"))
    user.click("Open a pushover file…", tmp_path / "a.csv")
    user.step("Pushover import")
    user.choose("Encoding", "Cyrillic (cp1251)")
    assert user.tab.bench.importer.source.sheets[0].text(0, 0) == "Д (mm)"


def test_a_further_intensity_can_be_made_a_demand(user, tmp_path):
    table = np.random.default_rng(0).lognormal(size=(12, 3))
    np.savetxt(tmp_path / "s.csv", table, delimiter=",", header="PGA,PGV,Drift", comments="")
    user.menu("IM* study")
    user.choose("Structure", "Your own samples")
    user.click("Open samples…", tmp_path / "s.csv")
    assert [row[0] for row in user.show("Correlations").content.rows] == ["Drift"]
    assert user.show("Counted fragility, second IM").content.items
    user.click("PGV")
    assert [row[0] for row in user.show("Correlations").content.rows] == ["PGV", "Drift"]
