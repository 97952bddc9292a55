"""A file as people really save it gives the same problem as a clean one, or a message that names the cell."""

import copy
import csv
import io
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

import horarium

CLEAN = {
    "General": [
        ["Setting", "Value"],
        ["Name", "T"],
        ["Preset", "ufes"],
        ["Term start", "2027-03-01"],
        ["Term end", "2027-07-02"],
    ],
    "Teachers": [
        ["Code", "Name", "Role", "Extra hours", "1st choice", "2nd choice", "Fill"],
        ["ana", "Ana Conceição", "head", 2.5, "cálculo", "101", "yes"],
        ["rui", "Rui", "", "", "101, C1", "", "no"],
    ],
    "Sections": [
        ["Code", "Area", "Weekly hours", "Shift", "Cohorts", "Teachers", "Fixed times"],
        ["C1", "cálculo", 4, "morning", "g1, g2", "", "24M12"],
        ["101", "cálculo", 4, "morning", "g1", "rui", ""],
    ],
    "Cohorts": [["Code"], ["g1"], ["g2"]],
    "Slots": [["Code", "Start", "End"], ["M1", "08:00", "09:00"], ["M2", "09:00", "10:00"]],
}


def xlsx(sheets, path, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for name, cells in merges:
        book[name].merge_cells(cells)
    book.save(path / "t.xlsx")
    return path / "t.xlsx"


def xls(sheets, path):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(str(path / "t.xls"))
    return path / "t.xls"


def ods(sheets, path, spanning=None):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for r, row in enumerate(rows):
            sheet.addElement(line := table.TableRow())
            for c, cell in enumerate(row):
                span = {"numberrowsspanned": 2} if (name, r, c) == spanning else {}
                line.addElement(made := table.TableCell(valuetype="string", **span))
                made.addElement(text.P(text=str(cell)))
    book.save(str(path / "t.ods"))
    return path / "t.ods"


def folder(sheets, path, separator=",", encoding="utf-8", first_line=""):
    for name, rows in sheets.items():
        content = io.StringIO(newline="")
        csv.writer(content, delimiter=separator).writerows(rows)
        (path / f"{name}.csv").write_bytes((first_line + content.getvalue()).encode(encoding))
    return path


def edited(**cells):
    """`Sections_C2=...` sets that cell."""
    sheets = copy.deepcopy(CLEAN)
    for place, value in cells.items():
        name, cell = place.split("_")
        row = sheets[name][int(cell[1:]) - 1]
        row += [""] * (ord(cell[0]) - 64 - len(row))
        row[ord(cell[0]) - 65] = value
    return sheets


@pytest.fixture
def clean(tmp_path_factory):
    return horarium.load(xlsx(CLEAN, tmp_path_factory.mktemp("clean")))


def test_the_clean_file_says_what_it_should(clean):
    ana, calculus = clean.teachers["ana"], clean.sections["C1"]
    assert (ana.extra_hours, ana.max_hours, ana.fill, ana.prefers) == (2.5, 5, True, ({"cálculo"}, {"101"}))
    assert clean.teachers["rui"].prefers == ({"101", "C1"},)
    assert [(spec.length, set(spec.at)) for spec in calculus.lessons] == [(2, {(0, 0)}), (2, {(2, 0)})]
    assert (calculus.teachers, clean.sections["101"].teachers) == (None, ("rui",))


PORTUGUESE = {
    "GERAL": [
        ["item", "VALOR"],
        ["nome", "T"],
        ["MODELO", "UFES"],
        ["Inicio do semestre", "01/03/2027"],
        ["fim do semestre", "2/7/2027"],
    ],
    "professores": [
        ["CODIGO", "nome", "Função", "horas extras", "1ª opção", "Segunda opcao", "completar"],
        ["ana", "Ana Conceição", "Chefe", "2,5", "CALCULO", "101", "x"],
        ["rui", "Rui", "", "-", "101; c1", "", "NÃO"],
    ],
    "Disciplinas": [
        ["Código", "área", "CH semestral", "turno", "Turma(s)", "Professor", "Horário"],
        ["C1", "cálculo", 60, "Manhã", "G1\ng2", "", "seg 8:00-10:00, QUA 8h-10h"],
        ["101", "Calculo", "60h", "manha", "g1", "Rui", ""],
    ],
    "Turmas": [["Turma"], ["g1"], ["g2"]],
    "Horários": [["código", "início", "fim"], ["M1", "8h", "9:00"], ["M2", "9h00", "10:00:00"]],
}
SAME = {
    "Portuguese, in any case, with or without accents": PORTUGUESE,
    "columns in another order": {name: [row[::-1] for row in rows] for name, rows in CLEAN.items()},
    "a title above, a margin and empty rows": {
        name: [["Semestre 2027/1"], [], *(each for row in rows for each in (["", *row], []))]
        for name, rows in CLEAN.items()
    },
    "stray and non-breaking spaces": {
        f" {name}": [
            [f"\xa0{cell} ".replace(" ", " \xa0") if cell != "" else " " for cell in row] for row in rows
        ]
        for name, rows in CLEAN.items()
    },
    "an id made a number": edited(Sections_A3=101.0, Teachers_F2="101.0"),
    "a time made a fraction": edited(Slots_B2=1 / 3, Slots_C2="0,375", Slots_B3=time(9), Slots_C3="10:00 AM"),
    "hours with a unit": edited(Sections_C2="4h", Sections_C3="4 horas", Teachers_D2="2,5 h"),
    "sim, and a true flag": edited(Teachers_G2="Sim", Teachers_G3=False),
    "dates that leave no doubt": edited(General_B4="2027/03/01"),
    "dates as dates": edited(General_B4=date(2027, 3, 1), General_B5=46570),
}


@pytest.mark.parametrize("write", [xlsx, folder])
@pytest.mark.parametrize("habit", SAME)
def test_a_habit_changes_nothing(clean, tmp_path, habit, write):
    problem = horarium.load(write(SAME[habit], tmp_path))
    assert problem == clean
    assert len(problem.warnings) == len(clean.warnings)


@pytest.mark.parametrize("write", [xls, ods])
def test_other_kinds_of_workbook(clean, tmp_path, write):
    assert horarium.load(write(PORTUGUESE, tmp_path)) == clean


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(("separator", "first_line"), [(",", ""), (";", ""), ("\t", ""), ("|", "sep=|\r\n")])
def test_separators_and_encodings(clean, tmp_path, separator, first_line, encoding):
    assert horarium.load(folder(PORTUGUESE, tmp_path, separator, encoding, first_line)) == clean


def test_merged_cells_hold_for_each_row(clean, tmp_path):
    sheets = edited(Sections_B3="", Sections_D3="", Teachers_E1="Preferences", Teachers_F1="")
    merges = [("Sections", "B2:B3"), ("Sections", "D2:D3"), ("Teachers", "E1:F1")]
    assert horarium.load(xlsx(sheets, tmp_path, merges)) == clean
    assert horarium.load(ods(edited(Sections_B3=""), tmp_path, ("Sections", 1, 1))) == clean


def test_whatever_is_ignored_gets_a_warning(clean, tmp_path):
    sheets = edited(Sections_H1="Remarks", Sections_H2="x", Sections_J3="stray") | {"Notes": [["hello"]]}
    sheets["Sections"] += [["Second term"], ["Total", "", 8]]
    problem = horarium.load(xlsx(sheets, tmp_path, [("Sections", "A4:G4")]))
    assert problem == clean
    cells = {warning.cell for warning in problem.warnings} - {None}
    assert cells == {"Sections!H1", "Sections!J3", "Sections!4:4", "Sections!5:5", "Notes!A1"}


@pytest.mark.parametrize(
    ("cells", "fault"),
    [
        ({"Sections_C1": "CH", "Sections_C2": 60}, "Sections!C2: 60 could be hours a week or a semester"),
        ({"Sections_C1": "CH semestral"}, "Sections!C2: semester hours must be a multiple of 15"),
        ({"Sections_F2": "-"}, "Sections!F2: Teachers: a dash is unclear"),
        ({"Teachers_D2": "1.000"}, "Teachers!D2: .* could be thousands or decimals"),
        ({"General_B4": "01/03/2027"}, "General!B4: .* could have its day or its month first"),
        ({"Cohorts_A3": datetime(2027, 1, 2)}, "Cohorts!A3: .* made a date of it"),
        ({"Sections_E3": "#REF!"}, "Sections!E3: Cohorts: it holds #REF!"),
        ({"Sections_C3": "=2+2"}, r"Sections!C3: Weekly hours: it holds =2\+2"),
        ({"Sections_H1": "Turno"}, 'Sections!H1: "Turno" means the same as the column "Shift"'),
        ({"Sections_E3": "g3"}, 'Sections!E3: section 101, cohorts: unknown cohort "g3"'),
        ({"Sections_C2": 6}, "Sections!C2: section C1, hours: it says 6, but its lessons add up to 4"),
        ({"Sections_A3": ""}, "Sections!3:3: section number 2, id: this is required"),
    ],
)
def test_what_is_unclear_is_refused_at_its_cell(tmp_path, cells, fault):
    with pytest.raises(horarium.InputError, match=fault):
        horarium.load(xlsx(edited(**cells), tmp_path))


@pytest.mark.parametrize(
    ("line", "fault"), [('g3,"open\ng4\n', "never closes"), ("g3,g4\n", "more cells than the header")]
)
def test_a_broken_csv_row_is_refused(tmp_path, line, fault):
    file = folder(CLEAN, tmp_path) / "Cohorts.csv"
    file.write_text(file.read_text() + line)
    with pytest.raises(horarium.InputError, match=fault):
        horarium.load(tmp_path)


def swollen(path):
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/media/filler", bytes(101 * 2**20))


def sparse(path):
    book = openpyxl.load_workbook(path)
    book["Cohorts"]["XFD1048576"] = "x"
    book.save(path)


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:2000]), "damaged"),
        (lambda path: path.write_text("not a workbook"), "damaged"),
        (
            lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
            "password",
        ),
        (swollen, "unpacked, the workbook is larger"),
        (sparse, "stray value"),
    ],
)
def test_a_workbook_that_cannot_be_read_safely_is_refused(tmp_path, spoil, fault):
    spoil(path := xlsx(CLEAN, tmp_path))
    with pytest.raises(horarium.InputError, match=fault):
        horarium.load(path)
