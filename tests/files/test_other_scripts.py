"""Code pages, and units typed inside cells."""

import json

import pytest

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.pushover.reader import read_pushover
from spo2frag_app.files.sheets import code_pages
from spo2frag_app.files.sheets.decoding import decode, reading_in
from spo2frag_app.files.study_inputs import read_spectrum

POINTS = ((0, 0), (10, 400), (20, 700.5), (40, 900), (80, 950), (120, 800), (150, 500))
BODY = "".join(f"{d},{v}\n" for d, v in POINTS)


@pytest.fixture(autouse=True)
def western_system(monkeypatch):
    monkeypatch.setattr(code_pages.locale, "getencoding", lambda: "cp1252")


@pytest.mark.parametrize(
    ("codec", "header"),
    [
        ("cp1253", "Δ (mm),V (kN)"),
        ("cp1253", "δ (mm),Vb (kN)"),
        ("cp1253", "Μετατόπιση (mm),Τέμνουσα βάσης (kN)"),
        ("cp1253", "ΜΕΤΑΤΟΠΙΣΗ,ΤΕΜΝΟΥΣΑ"),
        ("cp1254", "Tepe yerdeğiştirmesi (mm),Taban kesme kuvveti (kN)"),
        ("cp1254", "Adım,Çatı ötelenmesi,İtme"),
        ("cp1250", "Przemieszczenie (mm),Siła ścinająca (kN)"),
        ("cp1251", "Перемещение (мм),Сила (кН)"),
        ("cp1251", "Шаг,Усилие"),
        ("cp866", "Перемещение,Поперечная сила"),
        ("koi8-r", "Перемещение,Поперечная сила"),
        ("gbk", "位移 (mm),剪力 (kN)"),
        ("gbk", "顶点位移（毫米）,基底剪力（千牛）"),
        ("gbk", "教学楼,医院"),
        ("big5", "位移 (mm),剪力 (kN)"),
        ("big5", "屋頂位移,基底剪力"),
        ("big5", "學校,醫院"),
        ("shift_jis", "変位 (mm),せん断力 (kN)"),
        ("shift_jis", "ステップ,荷重"),
        ("cp949", "변위 (mm),밑면 전단력 (kN)"),
        ("cp1256", "الإزاحة,قوة القص"),
        ("cp1252", "Déplacement à la tête (mm),Effort (kN)"),
        ("cp1252", "Änderung,Größe,m/s²,20 °C"),
        ("cp1252", "Sommità,Força,Reacción,1º"),
        ("mac_roman", "Déplacement,Réaction"),
        ("cp850", "Déplacement,Réaction"),
    ],
)
def test_a_code_page_is_found(codec, header):
    assert decode(f"{header}\n{BODY}".encode(codec), "a.csv").splitlines()[0] == header


def test_the_systems_code_page_settles_a_tie(monkeypatch):
    monkeypatch.setattr(code_pages.locale, "getencoding", lambda: "cp1251")
    assert decode(b"\xc4 (mm)", "a.csv") == "Д (mm)"


def test_a_guess_is_noted_and_can_be_overruled(cli, tmp_path):
    path = tmp_path / "a.csv"
    path.write_bytes(f"Δ (mm),V (kN)\n{BODY}".encode("cp1253"))
    found = cli("inspect", path)
    assert found["roof_displacement_at_peak_m"] == 0.08
    assert any("cp1253 (Greek) was guessed" in text for text in found["warnings"])
    named = cli(
        "inspect",
        path,
        "--encoding",
        "cp1251",
        "--displacement-columns",
        "Д (mm)",
        "--shear-columns",
        "B",
    )
    assert named["roof_displacement_at_peak_m"] == 0.08
    assert not any("was guessed" in text for text in named["warnings"])


@pytest.mark.parametrize("name", ["klingon", "base64", "cp037"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InputError, match="no code page"), reading_in(name):
        pass


def test_a_batch_takes_an_encoding(cli, tmp_path):
    (tmp_path / "a.csv").write_text(f"d (mm),V (kN)\n{BODY}")
    (tmp_path / "b.csv").write_bytes("name,file,masses,heights\nД,a.csv,200,4\n".encode("cp1251"))
    out = tmp_path / "out.json"
    cli("batch", tmp_path / "b.csv", "--out", out, "--encoding", "cp1251", "--workers", "1")
    assert "Д" in json.dumps(json.loads(out.read_text("utf-8")), ensure_ascii=False)


def rows(form, points=POINTS):
    return "".join(form.format(*point) + "\n" for point in points)


MIXED = rows("{} mm,{} kN", POINTS[:3]) + "4 cm,0.9 MN\n0.08 m,950000 N\n12 cm,800 kN\n15 cm,500 kN"


@pytest.mark.parametrize(
    "text",
    [
        "Displacement,Shear\n" + rows("{} mm,{} kN"),
        "Displacement;Shear\n" + rows("{} mm;{} kN").replace(".", ","),
        "Displacement Shear\n" + rows("{} mm  {} kN"),
        "Displacement,Shear\n0,0\n" + rows("{}mm,{}kN", POINTS[1:]),
        "Displacement (mm),Shear (kN)\n" + BODY.replace("80,950", "8 cm,0.95 MN"),
        "Displacement (m),Shear (N)\n" + rows("{} mm,{} kN"),
        "Displacement,Shear\n" + MIXED,
        "Перемещение (мм),Сила (кН)\n" + BODY,
        rows("{1} kN\t{0} mm"),
        MIXED,
    ],
)
def test_units_in_cells_are_read_and_converted(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    curve = read_pushover(tmp_path / "a.csv").curve
    assert curve.floors.ravel() * curve.length_scale == pytest.approx([d / 1e3 for d, _ in POINTS])
    assert curve.shear * curve.shear_scale == pytest.approx([v for _, v in POINTS])


@pytest.mark.parametrize(
    "body",
    [
        MIXED.replace("4 cm", "4 kN"),
        MIXED.replace("4 cm", "4"),
        BODY.replace("80,950", "8 cm,950"),
        rows("{} mm,{} kN").replace("700.5", "1.250"),
    ],
)
def test_units_in_doubt_are_refused(tmp_path, body):
    (tmp_path / "a.csv").write_text(f"Displacement,Shear\n{body}")
    with pytest.raises(InputError, match=r"unit|decimal"):
        read_pushover(tmp_path / "a.csv")


def test_a_spectrum_with_units_in_its_cells(tmp_path):
    (tmp_path / "a.csv").write_text("T,Sa\n0 s,9.80665 m/s2\n0.5 s,2 g\n1 s,0.5 g\n")
    assert read_spectrum(tmp_path / "a.csv").sa == pytest.approx([1, 2, 0.5])
