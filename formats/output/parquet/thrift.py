"""Thrift's compact protocol, as far as Parquet's footer uses it. It needs no schema.

A struct is a dict of fields by number, each a type and a value. A list is a type and its items.
"""

from io import BytesIO
from typing import Any

TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT = range(1, 13)
Struct = dict[int, tuple[int, Any]]
END = b"\0"


def read_struct(source: BytesIO) -> Struct:
    fields: Struct = {}
    number = 0
    while head := source.read(1)[0]:
        number = number + (head >> 4) if head >> 4 else _read(source, I16)
        kind = head & 15
        fields[number] = kind, None if kind in (TRUE, FALSE) else _read(source, kind)
    return fields


def _read(source: BytesIO, kind: int) -> Any:
    if kind in (I16, I32, I64):
        value = _read_varint(source)
        return value >> 1 ^ -(value & 1)
    if kind == STRUCT:
        return read_struct(source)
    if kind == BINARY:
        return source.read(_read_varint(source))
    if kind == LIST:
        size, inner = divmod(source.read(1)[0], 16)
        size = _read_varint(source) if size == 15 else size
        return inner, [_read(source, inner) for _ in range(size)]
    return source.read({TRUE: 1, FALSE: 1, BYTE: 1, DOUBLE: 8}[kind])


def _read_varint(source: BytesIO) -> int:
    value = shift = 0
    while (byte := source.read(1)[0]) > 127:
        value |= (byte & 127) << shift
        shift += 7
    return value | byte << shift


def fields(struct: Struct, after: int = 0) -> bytes:
    """They follow field number `after`. `END` closes the struct."""
    parts = []
    for number, (kind, value) in sorted(struct.items()):
        parts += [field_head(number, kind, after), b"" if value is None else _spelt(kind, value)]
        after = number
    return b"".join(parts)


def field_head(number: int, kind: int, after: int) -> bytes:
    step = number - after
    return bytes([step << 4 | kind]) if step < 16 else bytes([kind]) + _spelt(I16, number)


def list_head(kind: int, size: int) -> bytes:
    return bytes([size << 4 | kind]) if size < 15 else bytes([15 << 4 | kind]) + _varint(size)


def _spelt(kind: int, value: Any) -> bytes:
    if kind in (I16, I32, I64):
        return _varint(value << 1 ^ value >> 63)
    if kind == STRUCT:
        return fields(value) + END
    if kind == LIST:
        inner, items = value
        return list_head(inner, len(items)) + b"".join([_spelt(inner, item) for item in items])
    return _varint(len(value)) + bytes(value) if kind == BINARY else bytes(value)


def _varint(value: int) -> bytes:
    digits = bytearray()
    while value > 127:
        digits.append(value & 127 | 128)
        value >>= 7
    digits.append(value)
    return bytes(digits)
