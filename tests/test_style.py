"""Text or a list is never multiplied by a condition. Write `"s" if many else ""` instead.

Real repetition, such as `[0] * n`, and arithmetic, such as `catch * (age > 2)`, are allowed.
"""

import ast
import re
from collections import defaultdict

import pytest
from harness import ROOT

SEQUENCE, CONDITION, OTHER = "text or a list", "a condition", "something else"
CALLS = {
    **dict.fromkeys(("bool", "any", "all", "isinstance", "startswith", "endswith"), CONDITION),
    **dict.fromkeys(("str", "list", "tuple", "join", "format", "strip"), SEQUENCE),
}


def annotated(annotation):
    text = ast.unparse(annotation)
    if re.fullmatch(r"(Strict)?[Bb]ool", text):
        return CONDITION
    return SEQUENCE if re.fullmatch(r"str|(list|tuple)\[.*", text) else OTHER


def declarations(nodes):
    """The kinds that each name is annotated with, as a field, an argument or a function."""
    kinds = defaultdict(set)
    for node in nodes:
        match node:
            case (
                ast.AnnAssign(target=ast.Name(id=name), annotation=ast.expr() as annotation)
                | ast.arg(arg=name, annotation=ast.expr() as annotation)
                | ast.FunctionDef(name=name, returns=ast.expr() as annotation)
            ):
                kinds[name].add(annotated(annotation))
    return kinds


def kinds_of(node, own, package):
    """What an expression may be, going by the names in its `own` file and in the `package`."""
    match node:
        case (
            ast.Constant(value=str()) | ast.JoinedStr() | ast.List() | ast.ListComp() | ast.Tuple()
        ):
            return {SEQUENCE}
        case ast.Compare() | ast.UnaryOp(op=ast.Not()):
            return {CONDITION}
        case ast.BoolOp(values=parts):
            return set().union(*(kinds_of(each, own, package) for each in parts))
        case ast.BinOp(op=ast.Add(), left=left, right=right):
            sides = kinds_of(left, own, package), kinds_of(right, own, package)
            return {SEQUENCE} if {SEQUENCE} in sides else {OTHER}
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            return {CALLS[name]} if name in CALLS else package.get(name, {OTHER})
        case ast.Name(id=name):
            return own.get(name) or package.get(name, {OTHER})
        case ast.Attribute(attr=name):
            return package.get(name, {OTHER})
    return {OTHER}


def is_words(node):
    """Nobody repeats a word or a sentence, so whatever multiplies one is a condition."""
    return isinstance(node, ast.JoinedStr) or (
        isinstance(node, ast.Constant)
        and isinstance(node.value, str)
        and any(map(str.isalpha, node.value))
    )


def offences(sources):
    files = {name: list(ast.walk(ast.parse(source))) for name, source in sources.items()}
    package = declarations(node for nodes in files.values() for node in nodes)
    for file, nodes in files.items():
        own = declarations(nodes)
        for node in nodes:
            match node:
                case ast.Assign(targets=[ast.Name(id=name)], value=value):
                    own[name] |= kinds_of(value, own, package)
                case ast.Assign(targets=[ast.Tuple(elts=names)], value=ast.Tuple(elts=values)):
                    for name, value in zip(names, values, strict=False):
                        own[ast.unparse(name)] |= kinds_of(value, own, package)
        for node in nodes:
            if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
                sides = node.left, node.right
                left, right = (kinds_of(each, own, package) for each in sides)
                if (
                    any(is_words(each) or ast.unparse(each).startswith("bool(") for each in sides)
                    or (left == {SEQUENCE} and CONDITION in right)
                    or (right == {SEQUENCE} and CONDITION in left)
                ):
                    yield f"{file}:{node.lineno}: {ast.unparse(node)}"


def test_nothing_in_the_package_is_multiplied_by_a_condition():
    paths = sorted((ROOT / "fishdash").rglob("*.py"))
    assert list(offences({path.relative_to(ROOT): path.read_bytes() for path in paths})) == []


@pytest.mark.parametrize(
    "source",
    [
        '"s" * many',
        '(n > 1) * "+"',
        'f"{n} more" * extra',
        "[note] * bool(note)",
        "[note] * (not quiet)",
        "n, few = 2, n < 3\n[note] * few",
        'plus_group: bool\n"+" * stock.plus_group',
        'ADVICE = "Save it."\nold = year < 2000\nADVICE * old',
        "def f(name: str): return name * (len(name) > 9)",
    ],
)
def test_a_condition_is_found(source):
    assert len(list(offences({"example": source}))) == 1


@pytest.mark.parametrize(
    "source",
    ["[0] * n", '"0" * decimals', "[None] * len(names)", "[1] * (n or 1)", "catch * (age > 2)"],
)
def test_repetition_and_arithmetic_are_allowed(source):
    assert list(offences({"example": source})) == []
