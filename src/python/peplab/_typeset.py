"""Numbers and formulas as LaTeX, and text as Markdown."""
from __future__ import annotations

import ast
import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

# A fraction with a longer numerator or denominator is shown as a decimal, with this many digits.
LONGEST_PART = 10**6
DIGITS = 9

GREEK = set("alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega".split())


def number_text(value: Fraction, up: bool) -> str:
    """A bound is rounded up and an attained value down, so that what is shown still holds."""
    if max(abs(value.numerator), value.denominator) <= LONGEST_PART:
        return str(value)
    context = Context(prec=DIGITS, rounding=ROUND_CEILING if up else ROUND_FLOOR)
    return f"{context.divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def number_latex(value: Fraction, up: bool) -> str:
    text = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", number_text(value, up))
    return re.sub(r"e\+?(-?\d+)", r" \\cdot 10^{\1}", text)


def formula_latex(formula: str) -> str:
    """A formula of the program's JSON, which has numbers, names and + - * / ^."""
    # The prefix keeps a name such as lambda from being one of Python's keywords.
    source = re.sub(r"\b(?=[^\W\d])", "_", formula).replace("^", "**")
    try:
        return _latex(ast.parse(source, mode="eval").body)
    except (SyntaxError, ValueError, RecursionError):
        return text_latex(formula)


def text_latex(text: str) -> str:
    """Without the characters that TeX and MathJax would read as commands, each in its own way."""
    return r"\text{" + re.sub(r"[\\{}$&#%_^~<>]", " ", text) + "}"


def text_markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&$|#~!]", lambda match: f"&#{ord(match[0])};", text)


def code_markdown(text: str) -> str:
    return "\n".join("    " + line for line in text.splitlines())


def _latex(node: ast.expr) -> str:
    if isinstance(node, ast.Constant):
        return str(node.value)
    if isinstance(node, ast.Name):
        name = node.id[1:]
        escaped = name.replace("_", r"\_")
        return f"{{\\{name}}}" if name in GREEK else escaped if len(name) == 1 else rf"\mathit{{{escaped}}}"
    if isinstance(node, ast.Subscript):
        return f"{_latex(node.value)}_{{{_latex(node.slice)}}}"
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return "-" + _factor(node.operand)
    if not isinstance(node, ast.BinOp):
        raise ValueError(node)
    left, right = node.left, node.right
    if isinstance(node.op, ast.Div):
        return rf"\frac{{{_latex(left)}}}{{{_latex(right)}}}"
    if isinstance(node.op, ast.Pow):
        base = _parenthesized(left) if isinstance(left, (ast.BinOp, ast.UnaryOp)) else _latex(left)
        return f"{base}^{{{_latex(right)}}}"
    if isinstance(node.op, ast.Mult):
        second = _factor(right)
        needs_dot = second[0].isdigit() or second.startswith(r"\frac")
        return _factor(left) + (r" \cdot " if needs_dot else r"\,") + second
    return f"{_latex(left)} + {_latex(right)}" if isinstance(node.op, ast.Add) else f"{_latex(left)} - {_factor(right)}"


def _factor(node: ast.expr) -> str:
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, (ast.Add, ast.Sub))
    return _parenthesized(node) if is_sum or isinstance(node, ast.UnaryOp) else _latex(node)


def _parenthesized(node: ast.expr) -> str:
    return rf"\left({_latex(node)}\right)"
