"""AIS messages as !AIVDM sentences, from the field tables of ITU-R M.1371."""

from functools import reduce
from operator import xor


def letters(text, length):
    return [(ord(letter) % 64, 6) for letter in text.ljust(length, "@")]


def place(position):
    latitude, longitude = position or (91, 181)
    return [(round(longitude * 600_000), 28), (round(latitude * 600_000), 27)]


def sentences(kind, mmsi, fields, length=0):
    """`fields` are pairs of value and width, after the MMSI. Zeros fill up to `length` bits."""
    bits = "".join(
        f"{value % 2**width:0{width}b}"
        for value, width in [(kind, 6), (0, 2), (int(mmsi), 30), *fields]
    ).ljust(length, "0")
    values = [int(bits[at:at + 6].ljust(6, "0"), 2) for at in range(0, len(bits), 6)]
    payload = "".join(chr(value + (48 if value < 40 else 56)) for value in values)
    parts = [payload[at:at + 60] for at in range(0, len(payload), 60)]
    bodies = [
        f"AIVDM,{len(parts)},{number},{'3' * (len(parts) > 1)},A,{part},"
        f"{-len(bits) % 6 * (number == len(parts))}"
        for number, part in enumerate(parts, 1)
    ]
    return "".join(f"!{body}*{reduce(xor, body.encode()):02X}\r\n" for body in bodies)


def position_report(mmsi, position, status=0, kind=1):
    return sentences(kind, mmsi, [(status, 4), (0, 19), *place(position)], 168)


def voyage(mmsi, name, call_sign):
    return sentences(5, mmsi, [(0, 32), *letters(call_sign, 7), *letters(name, 20)], 424)


def safety_text(mmsi, text):
    return sentences(14, mmsi, [(0, 2), *letters(text, 0)])


def class_b(mmsi, position, name=None):
    more = [(0, 31), *letters(name, 20)] if name else []
    return sentences(
        19 if name else 18, mmsi, [(0, 19), *place(position), *more], 312 if name else 168
    )


def static_data(mmsi, name, call_sign):
    return sentences(24, mmsi, [(0, 2), *letters(name, 20)]) + sentences(
        24, mmsi, [(1, 2), (0, 50), *letters(call_sign, 7)], 168
    )
