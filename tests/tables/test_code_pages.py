import pytest

from tests.support import run_command


@pytest.mark.parametrize(
    ("page", "young", "old"),
    [
        ("cp1251", "Малёк", "Взрослые"),
        ("koi8-r", "Малёк", "Взрослые"),
        ("cp1250", "Młode", "Dorosłe"),
        ("cp1250", "Plůdek", "Dospělí"),
        ("cp1253", "Γόνος", "Ενήλικα"),
        ("cp1254", "Yavru", "Yetişkin"),
        ("cp1257", "Ikrelė", "Suaugę"),
        ("cp932", "稚魚", "成魚"),
        ("cp949", "치어", "성어"),
        ("cp1252", "Alevín", "Año 2"),
        ("cp1252", "Età 1", "Età 2"),
        ("cp1252", "Småfisk", "Kønsmoden"),
        ("cp1252", "Œufs", "Géniteurs"),
        ("cp1252", "Seiði", "Hrygnur"),
        ("cp1252", "under 5 µm", "4 °C – 9 °C"),
    ],
)
def test_names_in_a_legacy_code_page(page, young, old, tmp_path, capsys):
    table = tmp_path / "table.csv"
    table.write_bytes(f",{young},{old}\n{young},0,3\n{old},0.4,0.5\n".encode(page))
    lake = {"format": 1, "model": "matrix", "matrix": [[1]]}
    assert run_command(lake, tmp_path, capsys, "--table", table)["stages"] == [young, old]
