import ast

import pytest
from msgspec.structs import replace

import grader
from grader.kit.start import write_start
from grader.kit.templates import templates


@pytest.mark.parametrize("lang", ["en", "fr"])
def test_each_function_has_its_signature_and_its_statement_without_latex(suite, lang):
    module = ast.parse(templates(suite, lang, "python")["student.py"])
    functions = {node.name: node for node in module.body if isinstance(node, ast.FunctionDef)}
    assert list(functions) == ["thomas", "explicit", "implicit", "upwind", "hybrid", "laplace2d"]
    assert ast.unparse(functions["upwind"].args) == "n, L, rho, u, gamma, phi_A, phi_B"
    assert "[140, 220, 300, 380, 460]" in ast.get_docstring(functions["thomas"])  # TP 1.1
    assert not {"$", "\\"} & {c for node in functions.values() for c in ast.get_docstring(node)}


def test_an_instructors_title_cannot_break_the_template(suite):
    title = 'TP """1""" \\N'
    source = templates(replace(suite, title={"en": title}), "en", "python")["student.py"]
    assert ast.get_docstring(ast.parse(source)).startswith(title)


@pytest.mark.parametrize("language", ["python", "octave"])
def test_an_untouched_template_is_unwritten_and_earns_nothing(suite, program, tmp_path, language):
    if language == "octave":
        program("octave-cli")
    write_start(suite, tmp_path, "fr", language)
    result = grader.grade(tmp_path)
    assert (result.score, result.language) == (0, language)
    assert {exercise.status for exercise in result.exercises} == {"missing"}
    assert not any(told.id for exercise in result.exercises for told in exercise.diagnoses)


def test_starting_again_keeps_every_file(suite, tmp_path):
    (tmp_path / "student.py").write_text("my work")
    written = write_start(suite, tmp_path, "en", "python")
    assert written == {tmp_path / "student.py": False, tmp_path / "statement.html": True}
    assert (tmp_path / "student.py").read_text() == "my work"
