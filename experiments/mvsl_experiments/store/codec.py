"""Dataclasses to JSON's values and back, led by their annotations."""

import dataclasses
import enum
import functools
import types
import typing
from collections.abc import Mapping
from typing import Any

hints_of = functools.cache(typing.get_type_hints)


def encode(value: Any) -> Any:
    """Leaves out the fields that have their default."""
    if dataclasses.is_dataclass(value):
        fields = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {field.name: encode(part) for field, part in fields if part != field.default}
    if isinstance(value, Mapping):
        return {key: encode(part) for key, part in value.items()}
    if isinstance(value, tuple):
        return [encode(part) for part in value]
    return value.value if isinstance(value, enum.Enum) else value


def expect(data: Any, *kinds: type) -> Any:
    if isinstance(data, bool) or not isinstance(data, kinds):
        raise ValueError(f"expected {kinds[0].__name__}, found {type(data).__name__}")
    return data


def decode(kind: Any, data: Any) -> Any:
    """Raises ValueError for data of another shape."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if isinstance(kind, types.UnionType):
        return None if data is None else decode(parts[0], data)
    if origin is Mapping:
        return {key: decode(parts[1], item) for key, item in expect(data, dict).items()}
    if origin is tuple:
        return tuple(decode(parts[0], item) for item in expect(data, list))
    if dataclasses.is_dataclass(kind):
        hints = hints_of(kind)
        fields = {key: decode(hints[key], item)
                  for key, item in expect(data, dict).items() if key in hints}
        try:
            return kind(**fields)
        except TypeError:
            raise ValueError(f"a field of {kind.__name__} is missing") from None
    if issubclass(kind, enum.Enum):
        return kind(data)
    return float(expect(data, float, int)) if kind is float else expect(data, kind)
