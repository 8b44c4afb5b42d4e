"""Prints what `lommon decode FORMAT FILE` prints, using construct, for the benchmark."""

import json
import sys
from pathlib import Path
from typing import Any

from construct import (
    Array,
    BitsInteger,
    BitStruct,
    Bytes,
    Flag,
    Int8ub,
    Int16sb,
    Int16ub,
    Int24ub,
    Padding,
    Struct,
    Switch,
    this,
)

EMPLOYEE = Struct(
    "number" / Int24ub,
    "name" / Bytes(12),
    "wage" / Bytes(4),
    "hired" / Bytes(6),
    "balance" / Int16sb,
    "status" / BitStruct("active" / Flag, Padding(3), "shift" / BitsInteger(4)),
    "quarters" / Array(4, Int16ub),
    "badge" / Bytes(2),
    Padding(2),
)

ESL_KINDS = {
    0: Struct("start" / Int16ub, "length" / Int16ub, "category" / Int8ub),
    1: Struct("address" / Int16ub, Padding(3)),
    2: Struct("subtype" / Int8ub, "length" / Int16ub, Padding(2)),
}
ESL_FIELD = Struct("name" / Bytes(6), "type" / Int8ub, "own" / Switch(this.type, ESL_KINDS))

OBJECT_KINDS = {
    0xE2: Struct("length" / Int8ub, "fields" / Array((this.length + 1) // 12, ESL_FIELD)),
    0xE3: Struct(
        "length" / Int8ub,
        "last_address" / Int16ub,
        "text" / Bytes(this.length + 1),
        "rlds" / Bytes(59 - this.length),
    ),
    0xC5: Struct("start_address" / Int16ub),
}
OBJECT = Struct("type" / Int8ub, "own" / Switch(this.type, OBJECT_KINDS))

RECORD_TYPES = {0xE2: "symbols", 0xE3: "text", 0xC5: "end"}
ESL_TYPES = ["module", "entry", "external"]
SHIFTS = {1: "day", 2: "night"}
to_json = json.JSONEncoder(separators=(",", ":")).encode


def text(codes: bytes) -> str:
    return codes.decode("cp037").rstrip(" ")


def named_fields(parsed: Any) -> dict[str, Any]:
    return {key: value for key, value in parsed.items() if not key.startswith("_")}


def esl_field(field: Any) -> dict[str, Any]:
    own = named_fields(field.own)
    if "subtype" in own:
        own["subtype"] = "module" if own["subtype"] == 0 else own["subtype"]
    return {"name": text(field.name), "type": ESL_TYPES[field.type], **own}


def object_line(record: bytes) -> str:
    parsed = OBJECT.parse(record)
    own = named_fields(parsed.own)
    if "fields" in own:
        own["fields"] = [esl_field(field) for field in own["fields"]]
    elif "text" in own:
        own["text"], own["rlds"] = own["text"].hex().upper(), own["rlds"].hex().upper()
    return to_json({"type": RECORD_TYPES[parsed.type], **own})


def employee_line(record: bytes) -> str:
    it = EMPLOYEE.parse(record)
    digits, hired = it.wage.hex(), text(it.hired)
    wage = f"{'-' if digits[7] in 'bd' else ''}{int(digits[:5])}.{digits[5:7]}"
    head = {"number": it.number, "name": text(it.name)}
    tail = {
        "hired": int(hired),
        "hired_year": hired[:2],
        "balance": it.balance,
        "status": {
            "active": it.status.active,
            "shift": SHIFTS.get(it.status.shift, it.status.shift),
        },
        "quarters": it.quarters,
        "badge": it.badge.hex().upper(),
    }
    # json has no exact decimals, so the wage is spliced in.
    return f'{to_json(head)[:-1]},"wage":{wage},{to_json(tail)[1:]}'


def main() -> None:
    formats = {"s3.object": (64, object_line), "payroll.employee": (40, employee_line)}
    size, line = formats[sys.argv[1]]
    data = Path(sys.argv[2]).read_bytes()
    starts = range(0, len(data), size)
    sys.stdout.writelines(line(data[start : start + size]) + "\n" for start in starts)


if __name__ == "__main__":
    main()
