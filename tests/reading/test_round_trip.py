"""A generated day, written in any mix of forms, reads back the same and asks nothing."""

import datetime

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.reading.files import delimited, ods, read, xls, xlsx

# id, name, latitude, longitude, both, demand, open, close, window, service; the totals' label; a name; a code page.
LANGUAGES = [
    ("Customer ID,Name,Latitude,Longitude,Coordinates,Weight,"
     "Earliest,Latest,Time window,Service time", "Total", "Joe's, Inc", "cp1252"),
    ("客户编号,客户名称,纬度,经度,坐标,需求量,"
     "最早时间,最晚时间,时间窗,服务时间", "合计", "上海仓储超市", "gbk"),
    ("客戶編號,名稱,緯度,經度,座標,需求量,"
     "最早時間,最晚時間,時間窗,服務時間", "合計", "台北門市", "big5"),
    ("顧客番号,名前,緯度,経度,座標,重量,"
     "開始時刻,終了時刻,時間帯,作業時間", "合計", "さくら商店", "shift_jis"),
    ("Código,Nombre,Latitud,Longitud,Coordenadas,Demanda,"
     "Hora inicio,Hora fin,Ventana horaria,Tiempo de servicio", "Total", "Panadería Núñez", "cp1252"),
    ("Código,Nome,Latitude,Longitude,Coordenadas,Peso,"
     "Início da janela,Fim da janela,Janela,Tempo de serviço", "Soma", "São João", "cp1252"),
    ("Référence,Nom,Latitude,Longitude,Coordonnées,Poids,"
     "Heure de début,Heure de fin,Créneau,Durée de service", "Total", "Crêperie Noël", "cp1252"),
    ("Kundennummer,Name,Breitengrad,Längengrad,Koordinaten,Gewicht,"
     "Zeitfenster von,Zeitfenster bis,Zeitfenster,Servicezeit", "Summe", "Bäckerei Weiß", "cp1252"),
    ("Nr klienta,Nazwa,Szerokość,Długość,Współrzędne,Waga,"
     "Godzina od,Godzina do,Okno czasowe,Czas obsługi", "Razem", "Żabka Łódź", "cp1250"),
    ("Kode,Nama,Lintang,Bujur,Koordinat,Permintaan,"
     "Jam buka,Jam tutup,Jendela waktu,Waktu layanan", "Jumlah", "Toko Maju", "cp1252"),
]  # fmt: skip
CITIES = [(31.2, 121.4), (52.2, 20.9), (-23.6, -46.7), (-6.3, 106.8), (40.3, -3.8), (37.7, -122.5)]
MIDNIGHT = datetime.datetime(2025, 3, 14)
WIDE = str.maketrans("0123456789.:", "".join(map(chr, range(0xFF10, 0xFF1A))) + "\uff0e\uff1a")
CLOCKS = {
    "9:00": lambda time: f"{time.hour}:{time:%M}",
    "09:00:00": lambda time: f"{time:%H:%M:%S}",
    "9h30": lambda time: f"{time.hour}h{time.minute or ''}",
    "2 PM": lambda time: (
        f"{time.hour % 12 or 12}{f':{time:%M}' if time.minute else ''} {'PM' if time.hour > 11 else 'AM'}"
    ),
    "0900": lambda time: f"{time:%H%M}",
    "9.30": lambda time: f"{time.hour}.{time:%M}",
    "iso": lambda time: f"{time:%Y-%m-%dT%H:%M:%S}",
    "local": lambda time: f"{time:%d/%m/%Y %H:%M}",
    "time cell": lambda time: time.time(),
    "date cell": lambda time: time,
    "minutes": lambda time: time.hour * 60 + time.minute,
    "hours": lambda time: time.hour + time.minute / 60,
}

orders = st.tuples(
    st.integers(0, 20_000), st.integers(0, 20_000), st.integers(1, 30_000),
    st.none() | st.tuples(st.integers(24, 68), st.integers(1, 24)), st.sampled_from([None, 6, 15, 30, 45]),
)  # fmt: skip
forms = st.fixed_dictionaries(
    {
        "language": st.sampled_from(LANGUAGES),
        "case": st.sampled_from([str, str.upper, str.lower, lambda header: f" {header}  "]),
        "container": st.sampled_from([",", ";", "\t", "|", xlsx, xls, ods]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "legacy"]),
        "place": st.sampled_from(["two", "one", "compass", "xy"]),
        "clock": st.sampled_from(list(CLOCKS)),
        "blank": st.sampled_from(["", "-", "n/a"]),
        "order": st.permutations(range(7)),
        **dict.fromkeys(
            ["comma", "grouped", "kg", "wide", "one window", "service hours", "title", "gaps", "total", "repeat"],
            st.booleans(),
        ),
    }
)


def generated_day(city, drawn):
    """Rows of id, latitude, longitude, demand, open, close, service. One ordinary order leads the drawn ones."""
    return [
        (
            f"{number:03d}", round(city[0] + north / 1e5, 5), round(city[1] + east / 1e5, 5), tenths / 10,
            *((span[0] * 15, (span[0] + span[1]) * 15) if span else (None, None)), service,
        )
        for number, (north, east, tenths, span, service) in enumerate([(1234, 5678, 125, (37, 9), 15), *drawn], 1)
    ]  # fmt: skip


def written(day, form):
    headers, total, name, code_page = form["language"]
    is_text = isinstance(form["container"], str)
    encoding = code_page if form["encoding"] == "legacy" else form["encoding"]
    wide = form["wide"] and code_page not in ("cp1252", "cp1250")

    def number(value, unit=""):
        if not (is_text or unit or wide):
            return value
        text = f"{value:{',' if form['grouped'] else ''}.10g}"
        text = text.translate(str.maketrans(".,", ",.")) if form["comma"] else text
        return (text.translate(WIDE) if wide else text) + unit

    def time(minutes):
        cell = CLOCKS[form["clock"]](MIDNIGHT + datetime.timedelta(minutes=minutes))
        return number(cell) if isinstance(cell, int | float) else cell

    def groups(ident, lat, lon, demand, opens, closes, service):
        compass = [f"{number(abs(lat), '°')}{'NS'[lat < 0]}", number(abs(lon), f" {'EW'[lon < 0]}")]
        place = {"one": [f"{number(lat)}; {number(lon)}"], "compass": compass, "xy": [number(lon), number(lat)]}
        ends = [form["blank"]] * 2 if opens is None else [time(opens), time(closes)]
        window = [form["blank"] if opens is None else f"{ends[0]} - {ends[1]}"] if form["one window"] else ends
        stay = form["blank"] if service is None else number(service / (60 if form["service hours"] else 1))
        located = place.get(form["place"], [number(lat), number(lon)])
        return [ident], [name], located, [number(demand, " kg" * form["kg"])], window, [stay], [""] * form["gaps"]

    def row(parts):
        return [cell for index in form["order"] for cell in parts[index]]

    ident, label, lat, lon, both, demand, opens, closes, window, service = headers.split(",")
    header = row(
        (
            [ident], [label], {"one": [both], "xy": ["X", "Y"]}.get(form["place"], [lat, lon]), [f"{demand} (kg)"],
            [window] if form["one window"] else [opens, closes],
            [f"{service} [{'h' if form['service hours'] else 'min'}]"], [""] * form["gaps"],
        )
    )  # fmt: skip
    rows = [list(map(form["case"], header)), *(row(groups(*order)) for order in day)]
    if form["repeat"]:
        rows.insert(2, rows[0])
    if form["gaps"]:
        rows.insert(2, [""] * len(header))
    if form["total"]:
        blank = [[""] * len(part) for part in groups(*day[0])]
        rows.append(row(([total], *blank[1:3], [number(round(sum(order[3] for order in day), 1))], *blank[4:])))
    if form["title"]:
        rows = [[f"{name} 2025"], [], *rows]
    return delimited(rows, form["container"]).encode(encoding) if is_text else form["container"](Empty=[], Day=rows)


# Shrinking twenty choices takes minutes, and the failing mix is printed anyway.
@settings(max_examples=250, phases=[Phase.generate])
@given(st.sampled_from(CITIES), st.lists(orders, min_size=2, max_size=8), forms)
def test_a_day_reads_back_the_same_in_any_mix_of_forms(city, drawn, form):
    day = generated_day(city, drawn)
    problem = read(written(day, form))
    assert (problem.coordinates, problem.demand_unit, problem.depots) == ("latlon", "kg", ())
    assert [each.id for each in problem.customers] == [order[0] for order in day]
    for each, order in zip(problem.customers, day, strict=True):
        assert (each.y, each.x, each.demand, each.open, each.close, each.service) == pytest.approx(order[1:], abs=1e-9)
        assert list(each.details.values()) == [form["language"][2]]
