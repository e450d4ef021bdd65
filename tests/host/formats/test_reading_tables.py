"""Typed tables of standards and samples, as people save them."""

from pathlib import Path

import pytest
from openpyxl import Workbook

from specbridge import InputError, SpecbridgeWarning, quantify_table

pytestmark = pytest.mark.usefixtures("workdir")

HEADER = "sample,concentration,absorbance,dilution\n"
STANDARDS = "blank,0,0.01,\nlow,10,0.11,\nmid,20,0.21,\nhigh,40,0.41,\n"
TABLE = HEADER + STANDARDS + "tea,,0.26,10\n"


def assay(text, encoding="utf-8", **options):
    Path("table.csv").write_bytes(text.encode(encoding))
    return quantify_table("table.csv", **options)


def amounts(text, **options):
    return [(each.sample, each.amount.value) for each in assay(text, **options).samples]


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", " , "),
        "Caffeine assay,,,\n\n" + TABLE.replace("tea", ",,,\nSamples,,,\ntea") + ",,,\n",
        TABLE.replace("blank,0", "Reagent blank,"),
        TABLE.replace("tea,", "tea,?"),
        TABLE.replace("tea,", "tea,unknown"),
        *(TABLE.replace("0.26,10", f"0.26,{ten}") for ten in ("1:10", "1 in 10", "10x", "1+9")),
        TABLE.replace("0.26,10", "0.26,01:10:00"),
        HEADER + STANDARDS + "tea,,0.259,10\ntea,,0.261,10\n",
        "ID,c,Wavelength (nm),Abs,DF\na,0,595,.01,\nb,40,595,.41,\ntea,,595,.26,10\n",
        "ID,nM,Abs,DF\na,0,.01,\nb,40,.41,\ntea,,.26,10\n",
        "ID,c,Abs 1,Abs 2,Mean,DF\na,0,.01,.01,.01,\nb,40,.4,.42,.41,\ntea,,.25,.27,.26,10\n",
    ],
)
def test_the_form_of_the_table_does_not_change_the_amount(text):
    assert amounts(text) == [("tea", pytest.approx(250))]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding):
    found = assay(TABLE.replace("concentration", "BSA (µg/mL)"), encoding)
    assert (found.samples[0].amount.value, found.curves[0].unit) == (pytest.approx(250), "µg/mL")


def test_rows_without_any_names_are_not_replicates():
    text = "sample,conc,A\n,0,0\n,10,0.1\n,,0.05\n"
    assert amounts(text) == [("line 4", pytest.approx(5))]


def test_a_workbook():
    book = Workbook()
    for row in (
        ["Assay"],
        [],
        ["Sample", "Conc", "A595"],
        ["a", 0, 0],
        ["b", 4, 0.4],
        [7, None, 0.1],
    ):
        book.active.append(row)
    book.save("table.xlsx")
    (found,) = quantify_table("table.xlsx").samples
    assert (found.sample, found.amount.value, found.curve.wavelength) == (
        "7",
        pytest.approx(1),
        595,
    )


@pytest.mark.parametrize(
    ("heading", "analyte", "unit"),
    [
        ("iron", "iron", ""),
        ("conc / mg/L", "conc", "mg/L"),
        ("Standard (mg/L)", "Standard", "mg/L"),
        ("Calcium (mM)", "Calcium", "mM"),
        ("Se (ppm)", "Se", "ppm"),
        ("Au (ppm)", "Au", "ppm"),
        ("Residual chlorine (mg/L)", "Residual chlorine", "mg/L"),
        ("Template (ng/µL)", "Template", "ng/µL"),
    ],
)
def test_the_analyte_is_named_by_its_column(heading, analyte, unit):
    (curve,) = assay(TABLE.replace("concentration", heading)).curves
    assert (curve.analyte, curve.unit) == (analyte, unit)


@pytest.mark.parametrize("heading", ["A595", "OD 595", "Abs. at 595nm", "Absorbance (595 nM)"])
def test_the_wavelength_is_read_from_the_heading(heading):
    assert assay(TABLE.replace("absorbance", heading)).curves[0].wavelength == 595


@pytest.mark.parametrize(("heading", "full"), [("%T", 100), ("T (%)", 100), ("Transmittance", 1)])
def test_transmittance_becomes_absorbance(heading, full):
    text = f"sample,conc,{heading}\na,0,{full}\nb,20,{full / 100}\ntea,,{full / 10}\n"
    with pytest.warns(SpecbridgeWarning, match="converted to absorbance"):
        assert amounts(text) == [("tea", pytest.approx(10))]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("sample,conc,absorbance\na,0,100\nb,1,79\ntea,,85\n", "head them '%T'"),
        (TABLE + ",,0.26,\n", "replicate of 'tea'"),
        (TABLE + "mid,,0.21,\n", "replicate of the standard 'mid'"),
        (TABLE + "top,80,,\n", "this standard has no reading"),
    ],
)
def test_what_is_assumed_is_said(text, doubt):
    with pytest.warns(SpecbridgeWarning, match=doubt):
        assay(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("0.21", "0.2l"), "line 4: in column 'absorbance'"),
        (TABLE.replace("low,10", "low,-10"), "line 3: the concentration '-10' is negative"),
        (TABLE.replace("0.26,10", "0.26,0"), "'0' is not a dilution"),
        (TABLE.replace("low,10", "low,10 mg/L").replace("mid,20", "mid,2 g/L"), "use one"),
        (HEADER + "tea,,0.26,10\n", "there are no standards"),
        ("sample,Fe (mg/L),Cu (mg/L),A\na,1,2,0.1\n", "could each hold the concentrations"),
        ("sample,conc,A260,A280\na,1,0.2,0.1\n", "choose one with --wavelength"),
        ("sample,added (mL),absorbance\na,0,0.2\na,1,0.3\n", "is a volume"),
        ("nm,tablet [Abs]\n225,1.5\n226,1.4\n", "'nm' changes from row to row"),
        ("sample,conc,Wavelength,Abs\na,1,260,0.2\na,1,280,0.1\n", "at one wavelength"),
    ],
)
def test_an_unclear_table_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        assay(text)


def test_each_dilution_of_a_sample_has_a_result_and_they_are_compared():
    table = HEADER + STANDARDS.replace("0.21", "0.212") + "tea,,0.26,10\n"
    assert [each.warnings for each in assay(table + "tea,,0.135,20\n").samples] == [(), ()]
    for each in assay(table + "tea,,0.26,20\n").samples:
        assert "dilutions give different amounts" in each.warnings[0]


def test_each_name_has_its_own_line_of_additions():
    text = "sample,added,A\nblank,0,.02\nwell,0,.12\nwell,10,.22\ntap,0,.04\ntap,10,.09\n"
    assert amounts(text, dilution=2) == [("well", pytest.approx(20)), ("tap", pytest.approx(8))]
