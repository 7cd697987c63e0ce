import subprocess

import numpy as np
import pytest

from reports.calls import call, script

BOX = np.arange(24.0).reshape(2, 3, 4).tolist()
INPUTS = {
    "n": 5,
    "dt": 0.1 + 0.2,
    "T0": [1e-17, -2.5],
    "plate": [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]],
    "box": BOX,
    "wall": ["convection", 25.0, 1.5],
    "walls": [["flux", 1.0], ["temperature", 2.0]],
    "source": {"formula": "2.0*exp(-x**2)/pi"},
    "flat": {"formula": "3.0"},
}


@pytest.mark.parametrize(
    "written",
    [
        script("f", list(INPUTS), list(INPUTS.values()), "python"),
        call("f", list(INPUTS.values()), "python"),
    ],
)
def test_python_repeats_the_call_to_the_last_bit(written):
    received = []
    exec(written, {"f": lambda *arguments: received.extend(arguments), "np": np})
    n, dt, T0, plate, box, wall, walls, source, flat = received
    assert (type(n), n, dt) == (int, 5, 0.1 + 0.2)
    assert [T0.tolist(), plate.tolist(), box.tolist()] == [INPUTS["T0"], INPUTS["plate"], BOX]
    assert (wall, walls) == (("convection", 25.0, 1.5), (("flux", 1.0), ("temperature", 2.0)))
    assert source(np.zeros(1)) == 2 / np.pi
    assert flat(np.zeros(2)).tolist() == [3, 3]


def test_octave_repeats_the_call(program, tmp_path):
    (tmp_path / "f.m").write_text(
        f"function f({', '.join(INPUTS)})\n"
        "assert(dt == 0.1 + 0.2 && T0(1) == 1e-17 && plate(2, 1) == 4);\n"
        "assert(size(box), [2, 3, 4]); assert(box(2, 1, 3), 14);\n"
        "assert(strcmp(wall{1}, 'convection') && walls{2}{2} == 2);\n"
        "assert(source([0, 0]), [2, 2] / pi); assert(flat([0, 1]), [3, 3]); disp('same');\nend\n"
    )
    written = script("f", list(INPUTS), list(INPUTS.values()), "octave")
    command = [program("octave-cli"), "--norc", "--no-history", "--eval", written]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout == "same\n"
