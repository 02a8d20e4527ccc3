import pytest

from core.declaration.parameter import Unit
from core.exchange.tables.figures import read_figure
from core.exchange.tables.measures import measure_for, offer
from core.exchange.tables.reading import Entry, Reading

NO, ASK = "refused", None


@pytest.mark.parametrize(
    ("indicator", "file_name", "cells", "as_people", "as_share", "as_rate"),
    [
        ("", "", "57% 0.4%", NO, "percent", NO),
        ("", "art_coverage.csv", "57 31", NO, "percent", NO),
        ("", "download.csv", "57 31 >95", NO, "percent", NO),
        ("", "download.csv", "57 31", ASK, ASK, ASK),
        ("", "download.csv", "5700 <100", ASK, ASK, ASK),
        ("People on treatment (%)", "", "57 104", NO, "percent", NO),
        ("People on treatment", "coverage.csv", "57 31", ASK, ASK, ASK),
        ("People on treatment", "coverage.csv", "57 31000", "people", NO, NO),
        ("Cobertura de TARV", "", "0.57 0.31", NO, ASK, NO),
        ("Prevalência (%)", "", "0.57 0.31", NO, ASK, NO),
        ("Prevalence", "", "44000 57", ASK, ASK, ASK),
        ("Prevalence (number)", "", "44000 57", "people", NO, NO),
        ("AIDS deaths (95% CI)", "", "57 31", "people", NO, NO),
        ("Óbitos (IC 95%)", "", "57 31", "people", NO, NO),
        ("Deaths", "", "5.7 3.1", ASK, ASK, ASK),
        ("Población (miles)", "", "5.7 3.1", "thousands", NO, NO),
        ("Population in millions", "", "570 3.1", ASK, NO, NO),
        ("Casos por 100.000 hab.", "", "17 21", NO, "per_100000", "per_100000"),
        ("Deaths/100,000", "", "17 21", NO, "per_100000", "per_100000"),
        ("Number of new infections per 1000 uninfected", "", "0.2", NO, "per_1000", "per_1000"),
        ("Cases per 1,000,000", "", "17 21", NO, ASK, ASK),
        ("Tasa de mortalidad", "", "17 21", NO, ASK, ASK),
        ("Número e taxa por 100 mil habitantes", "", "1700 21", ASK, ASK, ASK),
    ],
)
def test_a_unit_is_preselected_or_refused_only_when_plain(indicator, file_name, cells, as_people, as_share, as_rate):
    records = Reading.of(Entry("", indicator, 0, read_figure(cell, ".")) for cell in cells.split()).records
    measure = measure_for(records, records, indicator, file_name)
    offers = [offer(measure, unit) for unit in (Unit.PEOPLE, Unit.PEOPLE_PER_YEAR, Unit.SHARE, Unit.PER_100000)]
    assert [NO if each.refusal else each.preselected for each in offers] == [as_people, as_people, as_share, as_rate]
    assert all(bool(each.factors) != bool(each.refusal) for each in offers)
