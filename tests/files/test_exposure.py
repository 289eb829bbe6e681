"""GEM's, OpenQuake's and SimCenter's inventories."""

import contextlib
import random

import numpy as np
import pytest

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.side_tabs import assess
from spo2frag_app.engine.typology.library import library
from spo2frag_app.engine.typology.settings import ClassRules, MappingRule, TypologySettings
from spo2frag_app.files.inventory import read_inventory
from spo2frag_app.jobs.class_tables import read_classes, read_mapping
from spo2frag_app.views import stock_figures
from spo2frag_app.views.view import offered_by

GEM = (
    "ID_0,NAME_1,OCCUPANCY,TAXONOMY,BUILDINGS,TOTAL_REPL_COST_USD,COST_STRUCTURAL_USD,"
    "COST_NONSTRUCTURAL_USD,COST_CONTENTS_USD\n"
    "XXX,North,Res,CR/LFINF+CDL/H:2/RES,10.0,1000.0,300.0,500.0,200.0\n"
    "XXX,South,Res,MATO/RES,2.5,100.0,30.0,50.0,20.0\n"
)
OPENQUAKE = (
    "id,lon,lat,taxonomy,number,structural,cost,night\n"
    "a1,9.1,45.2,CR_LWAL-DUH_H5,1,5000,7,12\na2,9.2,45.3,MUR-STRUB_LWAL-DNO_H2,2,900,7,4\n"
)
SIMCENTER = (
    "id,type,Latitude,Longitude,NumberOfStories,YearBuilt,OccupancyClass,StructureType,"
    "DesignLevel,ReplacementCost\n"
    "1,Building,61.2,-149.9,5,1950,COM1,C2,High-Code,900\n2,Building,61.3,-149.8,9,1990,RES1,W1,,80\n"
)
NRML = """<?xml version="1.0"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5"><exposureModel id="e" category="buildings">
<conversions><costTypes><costType name="structural" type="per_asset" unit="EUR"/></costTypes>
</conversions><assets>
<asset id="a1" number="7" taxonomy="W/LWAL+CDM/H:1"><location lon="9.1" lat="45.2"/>
<costs><cost type="structural" value="50"/></costs><tags region="Hills"/></asset>
</assets></exposureModel></nrml>"""


@pytest.fixture
def assessed(tmp_path):
    def run(text, rules=(), chosen=None):
        (tmp_path / "i.csv").write_text(text, encoding="utf-8")
        settings = TypologySettings(
            method="typed",
            typed_sd=0.051,
            inventory=read_inventory(tmp_path / "i.csv", chosen=chosen),
            rules=ClassRules(mapping=tuple(MappingRule(*rule) for rule in rules)),
        )
        return assess(Project(typology=settings))

    return run


def counts(found):
    return {share.damage.building.name: share.count for share in found.stock.shares}


@pytest.mark.parametrize(
    ("taxonomy", "name"),
    [
        ("CR/LFINF+CDM+LFC:12.0/HBET:3-5/SOS/RES", "RCF2M"),
        ("CR/LFINF+CDN/HBET:8-/RES", "RCF0H"),
        ("CR+CIP/LFM+DUH/HBET:3,1", "C1L:high"),
        ("CR+PC/LWAL/HEX:9/YEX:2010", "PC2H:high"),
        ("CR/LDUAL/H:4/YPRE:1981", "C2M:pre"),
        ("CR_LFINF-CDL-10_H6", "RCF1M"),
        ("MUR+CL99/LWAL+CDH/H:3", "URMM:low"),
        ("MCF/LWAL+DUL/H:2", "RM2L:low"),
        ("S+SR/LFBR+CDM/H:12/COM", "S2H:moderate"),
        ("W+WLI/LWAL+DUM/H99", "W1:moderate"),
        ("EU+ETR/LWAL+DNO/H:1", "URML:pre"),
        ("Unreinforced-Brick-Masonry", "URML:pre"),
        ("Reinforced-Masonry", "RM2L:pre"),
        ("COM1-C2M-MC", "C2M:moderate"),
        ("RES1-PC1-PC", "PC1:pre"),
        ("C1M:low", "C1M:low"),
        ("RCF3H", "RCF3H"),
    ],
)
def test_a_taxonomy_string_gives_its_class(assessed, taxonomy, name):
    assert counts(assessed(f'taxonomy,number\n"{taxonomy}",3\n')) == {name: 3}


def test_what_a_taxonomy_leaves_out_is_said(assessed):
    (text,) = assessed("taxonomy,number\nCR/LWAL,3\nCR/LWAL+CDL,4\n").stock.warnings[:1]
    assert "7 buildings have no height" in text
    assert "3 buildings have no code level" in text


def test_the_users_rules_outrank_ours(assessed):
    rules = [("CDL", "high"), ("CR/LFINF", "C1"), ("MATO/RES", "URML:pre"), ("XYZ", "W1")]
    found = assessed(GEM, rules)
    assert counts(found) == {"C1L:high": 10, "URML:pre": 2.5}
    assert any("fit no row: 'XYZ'" in text for text in found.warnings)


def test_gems_costs_are_of_the_row_and_leave_out_contents(assessed):
    found = assessed(GEM)
    (share,) = found.stock.shares
    states = -np.diff([0.8009, 0.6425, 0.2461, 0.0610, 0])  # the paper's, for RCF1L
    assert (share.count, share.value, found.stock.unclassified_count) == (10, 800, 2.5)
    assert share.repair_cost == pytest.approx(800 * states @ [0.005, 0.023, 0.117, 0.234], 1e-3)


def test_openquakes_number_is_a_count_and_its_costs_are_not_guessed(assessed):
    found = assessed(OPENQUAKE)
    assert counts(found) == {"C2M:high": 1, "URML:pre": 2}
    assert np.isnan(found.stock.inventory.values).all()
    for role, values in (("value", [5000, 900]), ("row-value", [5000, 450])):
        inventory = assessed(OPENQUAKE, chosen={role: "structural"}).stock.inventory
        assert inventory.values.tolist() == values


def test_an_exposure_model_in_xml(assessed):
    found = assessed(NRML)
    assert counts(found) == {"W1:moderate": 7}
    assert found.stock.inventory.texts("region") == ("Hills",)
    assert found.stock.inventory.texts("structural (per_asset)") == ("50",)
    with pytest.raises(InputError, match=r"Open rows\.csv instead"):
        assessed("<nrml><exposureModel><assets>rows.csv</assets></exposureModel></nrml>")


@pytest.mark.parametrize("header", ["StructureType", "STRUCTURE_TYPE"])
def test_simcenters_design_level_outranks_the_year(assessed, header):
    found = assessed(SIMCENTER.replace("StructureType", header))
    assert counts(found) == {"C2M:high": 1, "W1:low": 1}
    assert found.stock.inventory.coordinates.tolist() == [[-149.9, 61.2], [-149.8, 61.3]]
    for words in ("dates of Algeria's codes", "over 3 storeys"):
        assert any(words in text for text in found.warnings)


def test_the_columns_of_any_table_can_be_chosen(assessed):
    text = "Κτίριο,Όροφοι,Έτος,Πόσα\nRC frame,5,2000,4\n"
    with pytest.raises(InputError, match="Choose its columns"):
        assessed(text)
    chosen = {"system": "Κτίριο", "storeys": "Όροφοι", "year": "Έτος", "count": "Πόσα"}
    assert counts(assessed(text, chosen=chosen)) == {"RCF2M": 4}


def test_projected_coordinates_are_not_mapped(assessed):
    found = assessed("class,lon,lat\nRCF2M,512000,4100000\n")
    assert found.places is None
    assert any("decimal degrees" in text for text in found.warnings)


def test_a_large_map_merges_neighbours_and_loses_no_building(assessed):
    rows = "".join(f"RCF1L,{n % 100 / 100},{n // 100 / 100}\n" for n in range(6000))
    places = assessed(f"class,lon,lat\n{rows}").places
    assert len(places.longitudes) < 3000
    assert places.buildings.sum(axis=0)[4] == pytest.approx(6000 * 0.0610, rel=1e-3)


def test_every_figure_counts_the_unclassified(assessed):
    found = assessed("class,count,lon,lat\nRCF1L,10,1,2\nigloo,3,2,2\n")
    figures = [view(Project(), found) for view in offered_by(stock_figures)]
    assert sum("3 of 13 not classified" in figure.title for figure in figures if figure) == 6
    assert [(points.label, points.x.tolist()) for points in figures[-1].items] == [
        ("Not classified", [2]),
        ("Extensive or worse: 20 to 50%", [1]),
    ]


@pytest.mark.parametrize(
    ("name", "buildings"), [("gem_cyprus.csv", 264_312), ("simcenter_anchorage_300.csv", 300)]
)
def test_the_samples(cli, shared, name, buildings):
    found = cli("typology", shared / "samples" / "inventories" / name, "--ca", 0.2, "--cv", 0.25)
    assert (found["buildings"], found["buildings_unclassified"]) == (buildings, 0)
    assert sum(notice["level"] != "note" for notice in found["notices"]) <= 2


@pytest.mark.parametrize(
    ("text", "read"),
    [
        *((text, None) for text in (GEM, OPENQUAKE, SIMCENTER, NRML)),
        (
            "class,Sd (m),file,masses,heights\nRCF3L,0.069,,,\nRCF2M,,a.csv,9 8,3 3\n",
            lambda path: read_classes(path, None, library()),
        ),
        ("taxonomy,class\nCR/LFM,C1\nMUR,URML:pre\n", read_mapping),
    ],
    ids=["gem", "openquake", "simcenter", "nrml", "classes", "mapping"],
)
def test_a_damaged_file_raises_only_the_input_error(assessed, tmp_path, text, read):
    draw, scraps = random.Random(1), [*',;"\n/:-+<>\0', "", "1e999", "nan", "-5", "9" * 30, "é"]
    for _ in range(120):
        damaged = text
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(damaged))
            damaged = damaged[:at] + draw.choice(scraps) + damaged[at + draw.randint(0, 6) :]
        with contextlib.suppress(InputError):
            if read:
                (tmp_path / "t.csv").write_text(damaged, encoding="utf-8")
                read(tmp_path / "t.csv")
            else:
                found = assessed(damaged)
                for view in offered_by(stock_figures):
                    view(Project(), found)
