"""What files, sheets and columns are taken for, and when that is a question."""

import io

import openpyxl
import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from fishdash.scenario.files import LARGEST_FILE
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.preview import Preview
from fishdash.tables.upload import Upload, from_paths
from tests.tables.samples import TABLES, cells, scenario_for

A = [[0, 1.5, 3], [0.4, 0, 0], [0, 0.5, 0.6]]
BARE = "0,1.5,3\n0.4,0,0\n0,0.5,0.6\n"
U, F = "0,0,0\n0.4,0,0\n0,0.5,0.6\n", "0,1.5,3\n0,0,0\n0,0,0\n"
CATCH = [[820, 1430, 510, 130], [760, 1290, 580, 150]]
KG, GRAMS = [0.2, 0.7, 1.4, 2.3], [200, 700, 1400, 2300]


def wide(rows, title=""):
    lines = [",".join(map(str, [2011 + k, *row])) for k, row in enumerate(rows)]
    return "\n".join([title, "year,1,2,3,4", *lines])


def lowestoft(title, code, rows):
    head = f"{title}\n1 {code}\n2011 2012\n1 4\n{5 if len(rows[0]) == 1 else 1}\n"
    return head + "\n".join(" ".join(map(str, row)) for row in rows)


def workbook(**sheets):
    """The last sheet is open."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells(text):
            sheet.append(row)
    book.active = len(sheets) - 1
    book.save(file := io.BytesIO())
    return file.getvalue()


def upload_of(files, part="", **given):
    files = files if isinstance(files, dict) else {"table.csv": files}
    named = [(k, v if isinstance(v, bytes) else v.encode()) for k, v in files.items()]
    return Upload(named, part, preview=Preview(given))


def read(kind, files, part="", **given):
    scenario = scenario_for(kind)
    changes, _ = MAIN_TABLES[scenario.model].read(scenario, upload_of(files, part, **given))
    return parse(scenario.to_dict() | changes)


def asked(kind, files, part=""):
    """The flag and name of each choice that is left open."""
    scenario, upload = scenario_for(kind), upload_of(files, part)
    with pytest.raises(fishdash.ScenarioError):
        MAIN_TABLES[scenario.model].read(scenario, upload)
    return [f"{each.flag} {each.name}" for each in upload.preview.open_choices]


@pytest.mark.parametrize(
    "text",
    [
        "x,l(x),b(x),l(x)b(x)\n0,1,0,0\n1,0.4,1,0.4\n2,0.2,3,0.6",
        "x,S(x),b(x),l(x),g(x)\n0,500,0,1,0.4\n1,200,1,0.4,0.5\n2,100,3,0.2,",
        "Age (x),Survivorship (lx),Fecundity (mx)\n0-1,1000,-\n1-2,400,1\n2-3,200,3",
        "age,Survival (lx),Fecundity mx\n0,100%,0\n1,40%,1\n2,20%,3",
        "x,nx,dx,qx,Lx,lx,Fx,mx\n0,50,30,.6,35,1,0,0\n1,20,10,.5,15,.4,20,1\n2,10,10,1,5,.2,30,3",
        "x,qx,fx\n0,0.6,0\n1,0.5,1\n2,1,3",
        '"","x","l.x.","m.x."\n"1",0,1,0\n"2",1,0.4,1\n"3",2,0.2,3',
        "x,lx,mx,lxmx\n0,1,0,0\n1,.4,1,.4\n2,.2,3,.6\n,,4,1\nSum,,4,1\nR0,1\nG,1.6\nr,0",
        "x,lx,mx\n1,0.4,1\n2,0.2,3",
        "age,n,mx\n0,100,0\n1,40,1\n2,20,3",
        "x,0,1,2\nlx,1,0.4,0.2\nmx,0,1,3",
    ],
)
@pytest.mark.parametrize("kind", ["life", "square"])
def test_life_tables(kind, text):
    table = read(kind, text).life_table
    assert (table.survival, table.births) == ([0.4, 0.5, 0], [0, 1, 3])


def test_a_life_table_replaces_jensens():
    scenario = parse(fishdash.preset("jensen_eggs"))
    changes, _ = MAIN_TABLES["matrix"].read(scenario, upload_of("x,lx,mx\n0,1,0\n1,0.5,3"))
    assert (changes["jensen"], changes["life_table"]["survival"]) == (None, [0.5, 0])


@pytest.mark.parametrize(
    "files",
    [
        "A = [0, 1.5, 3; ... % rates\n 0.4, 0, 0\n 0 .5 .6];\nn0 = [1; 2; 3];",
        "L = np.array([[0, 1.5, 3],\n [0.4, 0, 0],\n [0, 0.5, 0.6]])",
        "     [,1] [,2] [,3]\n[1,]  0.0  1.5  3.0\n[2,]  0.4  0.0  0.0\n[3,]  0.0  0.5  0.6",
        BARE + "\n\n0,200,50,10\n1,105,80,31",
        BARE.replace("\n", ",,7\n") + "lambda\n1.24",
        ",a,b,c,N0\na,0,1.5,3,9\nb,0.4,0,0,9\nc,0,0.5,0.6,9",
        ",a,b,c\na,0,1.5,3\nb,0.4,0,0\nc,0,0.5,0.6\nN0,9,9,9\nlambda,1.24",
        ",a,b,c,Remarks\na,0,1.5,3,ok\n\nb,0.4,0,0,\nc,0,0.5,0.6,ok",
        ",a,b,c,,n\na,0,1.5,3,,9\n\nb,0.4,0,0,,9\nc,0,0.5,0.6,,9",
        ",,From\n,,a,b,c\nTo,a,0,1.5,3\n,b,0.4,0,0\n,c,0,0.5,0.6",
        "year,eggs,s,p\neggs,0,1.5,3\ns,0.4,0,0\np,0,0.5,0.6",
        "A <- matrix(c(0, 1.5, 3,\n .4, 0, 0,\n 0, .5, .6), nrow = 3, byrow = TRUE)",
        "A <- matrix(c(0, .4, 0, 1.5, 0, .5, 3, 0, .6), 3, 3)",
        {"survival_and_births.csv": BARE},
        {"matA.csv": BARE, "matU.csv": U, "notes.txt": "Pond 4"},
        "matA\n" + BARE + "matU\n" + U.replace("0.6", "NA") + "matF\n" + F,
    ],
)
def test_whole_matrices(files):
    assert read("square", files).matrix == A


@pytest.mark.parametrize(
    "files",
    [
        {"matU.csv": U, "matF.csv": F, "matA.csv": BARE},
        {"pond.xlsx": workbook(U=U, F=F)},
        "U,,,,F\n0,0,0,,0,1.5,3\n0.4,0,0,,0,0,0\n0,0.5,0.6,,0,0,0",
        "species,matU,matF\nCod,[0 0 0;0.4 0 0;0 0.5 0.6],[0 1.5 3;0 0 0;0 0 0]",
        "U1,U2,U3\n" + U + "F1,F2,F3\n" + F,
    ],
)
def test_pieces_of_a_matrix(files):
    scenario = read("square", files)
    assert (scenario.survival[2], scenario.fecundity[0]) == ([0, 0.5, 0.6], [0, 1.5, 3])


CN = lowestoft("Catch (thousands)", 2, CATCH)
SMALL_GRAMS = lowestoft("Catch weight", 3, [[20, 70, 140, 230]] * 2)
FLEETS = "year,fleet,age,catch\n2011,trawl,1,5\n2011,net,1,7\n2011,trawl,2,6\n2011,net,2,1"


@pytest.mark.parametrize(
    ("kind", "files", "questions"),
    [
        ("square", "t,a,b\n0,1,0\n1,0.4,1\n2,0.2,3", ["role table.csv"]),
        ("square", "Alter,Rate,Eier\n0,0.5,0\n1,0,3", ["role table.csv"]),
        ("square", {"matU.csv": U}, ["role matU.csv"]),
        ("square", U + "\n" + F, ["role table.csv:A1", "role table.csv:A5"]),
        (
            "square",
            {"A.csv": BARE.replace("0.4", "0.9"), "U.csv": U, "F.csv": F},
            ["role A.csv", "role U.csv", "role F.csv"],
        ),
        ("life", "x,lx,px,mx\n0,1,1,0\n1,0.4,0.4,1\n2,0.2,0.5,3", ["role lx", "role px"]),
        ("life", "age,survival,Eier\n0,0.5,0\n1,0,3", ["role Eier"]),
        ("life", "age,Px,Fx\n1,0.5,0\n2,0,3", ["unit age"]),
        ("life", "age,survival,mx\n0,100,0\n1,40,3", ["role survival"]),
        ("wide", {"cn.dat": CN, "mat.csv": wide([[0, 50, 100, 100]] * 2)}, ["unit mat.csv"]),
        ("classes", "length,survival,fecundity\n5,1,0\n60,0.4,0\n90,0.1,9", ["role survival"]),
        ("ages", "age,M,weight,mat\n1,0.2,200,0\n2,0.2,2300,1", ["unit weight"]),
        ("aged", "fl,tl,age\n10,10.4,1", ["role fl", "role tl"]),
        ("aged", "length,age\n10,1\n10.6,NA", ["role table.csv"]),
        ("wide", wide([KG] * 2), ["role table.csv"]),
        ("wide", wide([GRAMS] * 2), ["role table.csv"]),
        ("wide", wide(CATCH, "Stock numbers at age"), ["role table.csv"]),
        ("wide", "year,age,weight\n2011,1,0.2\n2011,2,0.7", ["role weight"]),
        ("wide", "year,age,Fang\n2011,1,20\n2011,2,7", ["role Fang"]),
        ("wide", FLEETS, ["role fleet"]),
        ("wide", {"a.csv": wide(CATCH), "mat.csv": wide([[0, 1, 1, 1]] * 2)}, ["role a.csv"]),
        ("wide", {"cn.dat": CN, "caa.csv": wide(CATCH[::-1])}, ["role cn.dat", "role caa.csv"]),
        ("wide", {"cn.dat": CN, "sw.dat": lowestoft("", 4, [GRAMS] * 2)}, ["unit sw.dat"]),
        ("wide", {"cn.dat": CN, "sw.dat": lowestoft("In grams", 4, [KG] * 2)}, ["unit sw.dat"]),
        (
            "wide",
            {"cn.dat": CN, "cw.dat": SMALL_GRAMS, "la.dat": lowestoft("", 1, [[218], [221]])},
            ["unit cw.dat"],
        ),
    ],
)
def test_questions(kind, files, questions):
    assert asked(kind, files, "aged" * (kind == "aged")) == questions


def test_unknown_headings_can_be_given_roles_and_units():
    text = "Länge (cm);Überleben;Eier;Farbe\n0,5;20;0;1\n6;50;0;2\n12;60;15;3"
    roles = {"table.csv#1": "length", "Überleben": "survival", "table.csv:Eier": "fecundity"}
    lake = read("classes", text, role=roles, unit={"Überleben": "%"})
    assert (lake.length, lake.survival) == ([5, 60, 120], [0.2, 0.5, 0.6])
    text = "Jahr,Alter,Fang\n2011,1,20\n2011,2,7"
    roles = {"Jahr": "year", "Alter": "age", "Fang": "catch"}
    assert read("wide", text, role=roles).catch == [[20, 7]]


def test_labels_on_the_right_are_not_dropped_as_remarks():
    with pytest.raises(fishdash.ScenarioError, match="must be square"):
        read("square", "b,a,stage\n2,0,a\n0.1,0.5,b")


def test_ages_from_one_are_years_or_classes():
    text = "age,Px,Fx\n1,0.5,0\n2,0,3"
    assert read("life", text, unit={"age": "years"}).life_table.survival == [1, 0.5, 0]
    assert read("life", text, unit={"age": "classes"}).life_table.survival == [0.5, 0]


def test_a_printed_table_that_goes_on_below_is_one():
    text = "YEAR,2011,2012\nAGE\n1,50,60\n+gp,5,6\nTOTALNUM,55,66\n\nYEAR,2013\nAGE\n1,70\n+gp,7"
    assert read("wide", text).catch == [[50, 5], [60, 6], [70, 7]]


def test_groups_are_added_or_picked():
    assert read("wide", FLEETS, role={"fleet": "sum"}).catch == [[12, 7]]
    assert read("wide", FLEETS, role={"fleet": "only:net"}).catch == [[7, 1]]


def test_short_years_run_on_into_the_next_century():
    stock = read("wide", "year,1,2\n99,50,7\n00,60,8\n01,40,9", year={"table.csv": "1999"})
    assert (stock.first_year, stock.catch) == (1999, [[50, 7], [60, 8], [40, 9]])


def test_a_usual_heading_comes_before_a_rarer_one():
    key = read("aged", "fl,length,age\n99,10,1", "aged").key
    assert key.aged == [[1], [0], [0]]


@pytest.mark.parametrize(
    "files",
    [
        {"stock.xlsx": workbook(caa=wide(CATCH), west=wide([KG] * 2), N=wide(CATCH[::-1]))},
        {"cod_catage.csv": wide(CATCH), "stock.wt.csv": wide([GRAMS] * 2, "(g)"), "a.bin": b"\0\1"},
        {
            "SOL7ECN.DAT": lowestoft("Sole", 1, CATCH),
            "SOL7ESW.DAT": lowestoft("Sole", 1, [KG] * 2),
            "SOL7EDW.DAT": lowestoft("Sole, stock weights", 4, [[0.1] * 4] * 2),
        },
        {
            "index.txt": "Cod\n1\nla.txt\nb.txt\nc.txt\nd.txt",
            "b.txt": lowestoft("Cod", 2, CATCH),
            "d.txt": lowestoft("Cod", 2, [KG] * 2),
        },
        {
            "cn.dat": CN,
            "sw.dat": lowestoft("Stock weight (grams)", 4, [KG] * 2),
            "la.dat": lowestoft("", 1, [[2178], [2212]]),
        },
        {"catage.csv": wide(CATCH), "wstock.csv": "1,2,3,4\n0.2,0.7,1.4,2.3"},
        wide([KG] * 2, "Stock weights (kg)") + "\n\n" + wide(CATCH, "Catch in numbers"),
        {"harvest.xlsx": workbook(harvest=wide(CATCH), weights=wide([KG] * 2))},
        "year,age,catch,catch_cv,StockWt,c1,c2\n"
        + "".join(
            f"{2011 + y},{a + 1},{CATCH[y][a]},0.2,{KG[a]},1,2\n" for y in (0, 1) for a in range(4)
        ),
        {"latage.csv": wide(CATCH), "datage.csv": wide(CATCH[::-1]), "wstock.csv": wide([KG] * 2)},
    ],
)
def test_sets(files):
    stock = read("wide", files)
    assert (stock.catch, stock.stock_weight) == (CATCH, pytest.approx(KG))


def test_a_sheet_that_does_not_fit_does_not_hold_up_the_catch_beside_it():
    book = workbook(mat=wide([[0, 1, 1, 1]]), west=wide([GRAMS] * 2), catch=wide(CATCH))
    upload = upload_of({"cod.xlsx": book})
    changes, notes = MAIN_TABLES["vpa"].read(scenario_for("wide"), upload)
    assert (changes["catch"], changes["maturity"], changes["stock_weight"]) == (CATCH, None, None)
    assert notes[-1].startswith("Not used: cod.xlsx:mat (maturity covers 2011 to 2011")
    assert "cod.xlsx:west (its unit is in doubt" in notes[-1]


def test_both_tables_of_a_key_go_in_together():
    key = read("wide", {"fish.csv": TABLES["aged"], "lengths.csv": TABLES["counts"]}).key
    assert (key.counts, key.aged) == ([1200, 60, 7], [[3, 1, 0], [0, 4, 0], [0, 0, 2]])


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("year,age,tl,n\n2011,1,10,1\n2011,1,10.2,1\n2011,2,11,1", {}),
        ("id,age,len,wgt,mat\n1990,1,10,9,0\n1991,1,10.2,9,0\n1992,2,11,12,1", {}),
        (
            "year,fl,tl,scale_age,oto_age\n2011,9,10,1,1\n2011,9,10.2,NA,1\n2011,9,11,1,2",
            {"tl": "length", "oto_age": "age"},
        ),
    ],
)
def test_a_list_of_fish_is_not_taken_for_a_catch_or_its_biology(text, roles):
    assert read("aged", text, role=roles).key.aged == [[2, 0], [0, 0], [0, 1]]


def test_biology_may_have_a_column_of_lengths():
    rows = "".join(f"\n{age},{10 * age},{age / 8}" for age in range(1, 9))
    assert read("wide", "age,length,maturity" + rows).maturity == [age / 8 for age in range(1, 9)]


def test_a_folder_goes_in_whatever_else_it_holds(tmp_path):
    (tmp_path / "lake.csv").write_text(TABLES["classes"])
    (tmp_path / "report.pdf").write_bytes(b"%PDF\0")
    (tmp_path / "empty.txt").touch()
    (tmp_path / "older").mkdir()
    with (tmp_path / "huge.dat").open("wb") as file:
        file.truncate(LARGEST_FILE + 1)
    upload = from_paths([str(tmp_path)], Preview())
    changes, notes = MAIN_TABLES["length"].read(scenario_for("classes"), upload)
    assert changes["length"] == [5, 60.5, 120]
    assert notes[-2:] == [
        "Not used: empty.txt (the file is empty).",
        "Not opened: huge.dat, older, report.pdf.",
    ]
