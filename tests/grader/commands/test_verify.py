import json
import sys
from dataclasses import replace

import numpy as np
import pytest

import reference.checks
from grader.cli import main
from reference import Equations, diffusion, transient, transport


@pytest.fixture
def verify(monkeypatch, capsys):
    """Runs the command on the course's own problems, which are the quick ones."""
    monkeypatch.setattr(reference.checks, "MODULES", ["steady", "transient", "convection", "plate"])

    def run(*options):
        monkeypatch.setattr(sys, "argv", ["grade", "verify", "--lang", "en", *map(str, options)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run


def checks(out):
    found = json.loads(out, parse_constant=pytest.fail)
    assert found["format"] == 1
    return {check["id"]: check for check in found["checks"]}


def failed_keys(verify):
    code, out, _ = verify("--json")
    assert code == 1
    return {check["key"] for check in checks(out).values() if check["status"] == "failed"}


def test_summary(verify):
    code, out, _ = verify()
    assert code == 0
    assert "12 with a confirmed misprint, none failed" in out


def test_json_gives_print_beside_the_computed_values(verify):
    code, out, _ = verify("--json")
    found = checks(out)
    fin = found["td-1.3-solution"]
    assert (code, fin["status"], fin["printed"][1]) == (0, "erratum", 39.91)
    assert fin["computed"][1] == pytest.approx(36.91, abs=0.005)
    assert found["tp-3.1-profiles"]["printed"] is None
    assert all(len(c["printed"] or c["expected"]) == len(c["computed"]) for c in found.values())


def test_a_wall_conductance_off_by_a_thousandth_fails(verify, monkeypatch):
    right = diffusion.exchange
    monkeypatch.setattr(diffusion, "exchange", lambda wall, R: right(wall, 1.001 * R))
    assert failed_keys(verify) >= {"td-1.1", "td-1.2", "td-1.3", "td-2.1", "tp-2.1", "tp-2.2"}


def test_a_missing_time_step_fails(verify, monkeypatch):
    right = transient.march
    monkeypatch.setattr(transient, "march", lambda s, a, T, steps, f: right(s, a, T, steps - 1, f))
    assert failed_keys(verify) == {"td-2.1", "tp-2.1", "tp-2.2", "slab-nodes"}


def test_a_wrong_inlet_fails_and_the_summary_says_where(verify, monkeypatch):
    right = transport.convection_equations

    def wrong(*data, scheme):
        equations = right(*data, scheme=scheme)
        return replace(equations, b=1.01 * equations.b)

    monkeypatch.setattr(transport, "convection_equations", wrong)
    code, out, _ = verify()
    assert code == 1
    assert "td-3.1-case-1-solution: computed 0.9515, expected 0.942" in out


@pytest.mark.parametrize("broken", [lambda self: self.b * np.nan, lambda self: 1 / 0])
def test_a_solver_that_gives_no_number_fails_with_a_report(verify, monkeypatch, tmp_path, broken):
    monkeypatch.setattr(reference.checks, "MODULES", ["steady", "plate"])
    monkeypatch.setattr(Equations, "solve", broken)
    code, out, _ = verify("--json", "--out", tmp_path)
    assert code == 1
    assert checks(out)["tp-1.1-solution"]["status"] == "reproduced"
    assert "Do not mark" in (tmp_path / "verification.html").read_text("utf-8")


def test_a_report_that_cannot_be_written_exits_2(verify, monkeypatch, tmp_path):
    monkeypatch.setattr(reference.checks, "MODULES", [])
    (tmp_path / "taken").touch()
    code, _, err = verify("--out", tmp_path / "taken")
    assert code == 2
    assert "Cannot write" in err


def test_an_assignment_has_no_report(verify, tmp_path):
    code, _, err = verify("--assignment", "core", "--out", tmp_path, "--lang", "fr")
    assert code == 2
    assert err.startswith("Seuls") and "--out" in err
