#!/usr/bin/python3
"""Prints a line for each fact about the icekeys package that a program can rely on.

A later package is compatible if it prints all the same lines, and perhaps more.
"""

import ast
import dataclasses
import enum
import importlib
import inspect
import pkgutil
import typing
from collections.abc import Callable, Iterator
from types import ModuleType

import icekeys


def describe_function(name: str, function: Callable[..., object]) -> Iterator[str]:
    parameters = inspect.signature(function).parameters.values()
    # A new parameter breaks old calls unless it has a default.
    yield f"{name} requires {[one.name for one in parameters if one.default is one.empty]}"
    for position, one in enumerate(parameters):
        place = "" if one.kind is one.KEYWORD_ONLY else f" at {position}"
        default = "" if one.default is one.empty else f", default {one.default!r}"
        yield f"{name}({one.name}) is {one.kind.description}{place}{default}"


def describe_class(name: str, kind: type) -> Iterator[str]:
    for base in kind.__mro__[1:]:
        yield f"{name} is a {base.__name__}"
    if issubclass(kind, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value!r}" for member in kind)
        return
    if dataclasses.is_dataclass(kind):
        yield from describe_function(name, kind)
    own_classes = [base for base in kind.__mro__ if base.__module__.startswith("icekeys")]
    for member in {member for base in own_classes for member in vars(base)}:
        value = inspect.getattr_static(kind, member)
        if member.startswith("_"):
            # Python itself calls special methods such as __len__, so only their presence counts.
            if member.endswith("__") and inspect.isfunction(value):
                yield f"{name} has {member}"
        elif inspect.isfunction(value):
            yield from describe_function(f"{name}.{member}", value)
        elif isinstance(value, property):
            yield f"{name}.{member} is a property"
        else:
            yield f"{name}.{member} = {value!r}"


def names_in(module: ModuleType) -> Iterator[str]:
    """What the module defines or exports, but not what it merely imports."""
    yield from getattr(module, "__all__", [])
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            yield node.name
        elif isinstance(node, ast.Assign):
            yield ast.unparse(node.targets[0])
        elif isinstance(node, ast.AnnAssign):
            yield ast.unparse(node.target)


def describe_module(module: ModuleType) -> Iterator[str]:
    for short_name in names_in(module):
        if short_name.startswith("_") and short_name != "__version__":
            continue
        name, value = f"{module.__name__}.{short_name}", getattr(module, short_name)
        yield f"{name} exists"
        if inspect.isclass(value):
            yield from describe_class(name, value)
        elif inspect.isfunction(value):
            yield from describe_function(name, value)
        yield from (f"{name} allows {choice!r}" for choice in typing.get_args(value))


def describe_package() -> Iterator[str]:
    yield from describe_module(icekeys)
    for module in pkgutil.iter_modules(icekeys.__path__):
        if not module.name.startswith("_"):
            yield from describe_module(importlib.import_module(f"icekeys.{module.name}"))
    # Attributes that a constructor sets exist only on real objects.
    with icekeys.open("sim:icebreaker", "sb6432:2x1", real_time=True) as panel:
        for instance in panel, panel.keys, panel.keys[0], panel.keys[0].view():
            for name in dir(instance):
                if not name.startswith("_"):
                    kind = type(getattr(instance, name)).__name__
                    yield f"each {type(instance).__name__} has {name}, a {kind}"


if __name__ == "__main__":
    print("\n".join(sorted(set(describe_package()))))
