"""Compiling exported LaTeX with a real TeX engine."""

import re
import shutil
import subprocess

import pytest

from polewise.export.latex import latex_document
from polewise.export.solution import document_of

_PICTURE = re.compile(r"\\begin\{tikzpicture\}.*?\\end\{tikzpicture\}", re.DOTALL)
# A path of bare coordinates, or a text on a line of its own.
_PICTURE_PART = re.compile(r"^(\\(draw|fill)\[[^;{]*;|\\node.*\};|\\pgftext.*\})\n", re.MULTILINE)


def compiled(source, folder):
    """The log of a run that gave a PDF, with nothing missing and nothing far into the margin."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    (folder / "solution.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
    done = subprocess.run([*command, "solution"], cwd=folder, capture_output=True, check=False)
    log = (folder / "solution.log").read_text(encoding="latin-1")
    assert done.returncode == 0, log[-1500:]
    assert "Missing character" not in log
    overflows = re.findall(r"Overfull \\[hv]box \((\d+)\.\d+pt too \w+\)(.*)", log)
    assert [place for size, place in overflows if int(size) > 10] == []
    return log


def assert_solutions_compile(analyses, folder):
    """Pictures take most of TeX's time, so a picture or a part that comes again is left out."""
    seen = set()

    def once(match, in_its_place=""):
        is_new = match[0] not in seen
        seen.add(match[0])
        return match[0] if is_new else in_its_place

    source = latex_document(*(document_of(analysis.solution) for analysis in analyses))
    source = _PICTURE.sub(lambda picture: once(picture, "As above."), source)
    log = compiled(_PICTURE_PART.sub(once, source), folder)
    assert int(re.search(r"\((\d+) pages?,", log)[1]) >= len(analyses)
