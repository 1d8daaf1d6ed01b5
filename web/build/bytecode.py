"""Compiles Python sources. Runs inside Pyodide, whose bytecode only it can write."""

import ast
import gc
import importlib.util
import marshal
import sys
import warnings
import zipfile

UNCHECKED_HEADER = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)

# One of SymPy's tables holds sums of hundreds of terms, which ast.unparse walks by recursion.
sys.setrecursionlimit(5000)
# Syntax trees are large and have no cycles, so the collector would scan them in vain.
gc.disable()


def drop_docstrings(node: ast.Module | ast.ClassDef | ast.FunctionDef) -> None:
    """Do what -OO does, but keep assert statements: SymPy relies on some of them."""
    # A dataclass without a docstring spends time on writing one.
    is_decorated_class = isinstance(node, ast.ClassDef) and node.decorator_list
    if ast.get_docstring(node, clean=False) is not None and not is_decorated_class:
        node.body = node.body[1:] or [ast.copy_location(ast.Pass(), node.body[0])]
    for child in node.body:
        if isinstance(child, ast.ClassDef | ast.FunctionDef):
            drop_docstrings(child)


def blank_strings(tree: ast.Module) -> None:
    """For a module that only holds the docstrings of other modules."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            node.value = ""


def drop_annotations(tree: ast.Module) -> None:
    """They cost each function a second code object. Only a decorator might read them."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef) and not node.decorator_list:
            node.returns = None
            for argument in ast.walk(node.args):
                if isinstance(argument, ast.arg):
                    argument.annotation = None


def compile_archive(source_path: str, target_path: str, is_library: bool) -> None:
    """Write each module as bytecode, and those of a library as bare source too."""
    with (
        warnings.catch_warnings(action="ignore"),
        zipfile.ZipFile(source_path) as source,
        zipfile.ZipFile(target_path, "w") as target,
    ):
        for name in source.namelist():
            tree = ast.parse(source.read(name), name)
            drop_docstrings(tree)
            if name == "mpmath/function_docs.py":
                blank_strings(tree)
            if is_library:
                target.writestr(zipfile.ZipInfo(name), ast.unparse(tree))
            else:
                drop_annotations(tree)
            code = compile(tree, name, "exec", dont_inherit=True)
            target.writestr(zipfile.ZipInfo(f"{name}c"), UNCHECKED_HEADER + marshal.dumps(code))
