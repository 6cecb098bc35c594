"""Numbers and dates as people write them, such as `1.300,25` or `14 Mar 2024`. A whole column decides together."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from kplex_graphdb.data.conditions import Kind, kind_of, typed
from kplex_graphdb.read.tables.spellings import as_seen

_CURRENCY = re.compile(r" ?[$€£¥₹] ?")
_MONTHS = re.compile("(jan)|(feb)|(mar)|(apr)|(may)|(jun)|(jul)|(aug)|(sep)|(oct)|(nov)|(dec)")
_DATE = re.compile(
    r"(?:[a-z]+day,? |(?:mon|tue|wed|thu|fri|sat|sun),? )?(\w+)[-/. ]+(\w+)[-/., ]+(\d+)"
    r"(?:(?:,? +|t|:)(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?([ap]m)? ?(?:z|utc|gmt|([-+][\d:]+))?)?"
)


def readings(texts: Iterable[str], kind: Kind) -> list[dict[str, Any]]:
    """The value of each text in each style that fits the most of them. Texts that do not fit are left out."""
    plain = {text: unicodedata.normalize("NFKC", as_seen(text)).lower().replace("\u2212", "-") for text in texts}
    if len({symbol.strip() for text in plain.values() for symbol in _CURRENCY.findall(text)}) == 1:
        plain = {text: _CURRENCY.sub("", each) for text, each in plain.items()}
    found = [
        {text: value for text, each in plain.items() if kind_of(value := typed(style(each))) == kind}
        for style in _STYLES[kind]
    ]
    return [each for at, each in enumerate(found) if len(each) == max(map(len, found)) and each not in found[:at]]


def _number(point: str, group: str, text: str) -> str:
    """The number in its plain form, or "". As in a plain column, a code such as 007 is no number."""
    whole = rf"0|[1-9]\d*|[1-9]\d{{0,2}}(?P<mark>[{group} '\u2019])(?:(?:\d{{3}}|\d\d(?=,))(?P=mark))*\d{{3}}"
    text = f"-{text[1:-1]}" if text[:1] + text[-1:] == "()" else text  # as accountants write a debt
    match = re.fullmatch(rf"(-|\+(?!\d{{7}}))?({whole})(?:[{point}](?P<fraction>\d+))?", text)
    return (match[1] or "") + re.sub(r"\D", "", match[2]) + (f".{match[4]}" if match[4] else "") if match else ""


def _date(order: str, text: str) -> str:
    """The date or time in ISO's form, or "". `order` is that of day, month and year, unless a long year comes first."""
    if not (match := _DATE.fullmatch(text)):
        return ""
    order = "ymd" if re.fullmatch(r"\d{4}", match[1]) else order
    day, month, year = (match[order.index(letter) + 1] for letter in "dmy")
    month = str(named.lastindex) if (named := _MONTHS.match(month)) else month
    year = ("19" if year >= "50" else "20") + year if len(year) == 2 else year
    hour = match[4] and (int(match[4]) % 12 + 12 * (match[6] == "pm") if match[6] else int(match[4]))
    return f"{year}-{month:0>2}-{day:0>2}" + (f"T{hour:02}{match[5]}{match[7] or ''}" if match[4] else "")


_STYLES: dict[Kind, list[Callable[[str], str]]] = {
    "number": [partial(_number, ".", ","), partial(_number, ",", ".")],
    "time": [partial(_date, order) for order in ("dmy", "mdy")],
}
