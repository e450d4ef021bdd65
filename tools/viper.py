"""Derives the viper kernels from the plain ones, so that the arithmetic is written once."""

import ast

_POINTERS = {"Words": "ptr32", "Halves": "ptr16", "Bytes": "ptr8"}
_HEADER = '''\
"""Generated from kernels.py by `make generate`. Do not edit."""

import micropython
'''
# On a 64-bit build ptr32 loads zero-extend, so each load is shifted up and back by this much.
_SPARE_BITS = "spare = 32 if int(1) << 16 << 16 else 0  # noqa: RUF046, UP018"


def viper_kernels(plain_source: str) -> str:
    functions = [node for node in ast.parse(plain_source).body if isinstance(node, ast.FunctionDef)]
    return _HEADER + "".join(f"\n\n{_to_viper(function)}\n" for function in functions)


def _to_viper(function: ast.FunctionDef) -> str:
    words = set()
    for argument in function.args.args:
        if isinstance(argument.annotation, ast.Constant):
            pointer = _POINTERS[str(argument.annotation.value)]
            argument.annotation = ast.Name(pointer)
            if pointer == "ptr32":
                words.add(argument.arg)
    if isinstance(function.returns, ast.Constant):
        function.returns = None  # Viper does not accept `-> None`.
    if ast.get_docstring(function):
        del function.body[0]
    signature, body = ast.unparse(_SignExtend(words).visit(function)).split("\n", 1)
    preamble = f"    {_SPARE_BITS}\n" if "spare" in body else ""
    return f"@micropython.viper\n{signature}\n{preamble}{body}"


class _SignExtend(ast.NodeTransformer):
    def __init__(self, words: set[str]) -> None:
        self._words = words

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        if isinstance(node.ctx, ast.Load) and ast.unparse(node.value) in self._words:
            return ast.parse(f"{ast.unparse(node)} << spare >> spare", mode="eval").body
        return node
