import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reference import convection

schemes = st.sampled_from(["central", "upwind", "hybrid"])
sizes, speeds = st.integers(1, 12), st.floats(-6, 6)


def solved(n, u, scheme, walls=(3.0, 8.0)):
    return convection(n, 1.5, 1.2, u, 0.3, *walls, scheme=scheme)


@given(sizes, speeds, schemes)
def test_reversing_the_flow_mirrors_the_profile(n, u, scheme):
    assert_allclose(solved(n, -u, scheme, (8.0, 3.0))[::-1], solved(n, u, scheme), atol=1e-9)


@given(sizes, speeds, schemes)
def test_a_constant_stays_constant(n, u, scheme):
    assert_allclose(solved(n, u, scheme, (4.0, 4.0)), 4)


@given(sizes, speeds, st.sampled_from(["upwind", "hybrid"]))
def test_upwind_and_hybrid_are_monotonic(n, u, scheme):
    assert np.diff([3, *solved(n, u, scheme), 8]).min() > -1e-12


@given(sizes, st.floats(0, 6), schemes)
def test_what_enters_leaves(n, u, scheme):
    phi, F, D = solved(n, u, scheme), 1.2 * u, 0.3 * n / 1.5
    central = scheme == "central" or (scheme == "hybrid" and F < 2 * D)
    leaving = F * (8 if central else phi[-1]) + 2 * D * (phi[-1] - 8)
    assert_allclose(F * 3 + 2 * D * (3 - phi[0]), leaving, atol=1e-9)


@pytest.mark.parametrize("scheme", ["central", "upwind", "hybrid"])
def test_no_flow_gives_a_straight_line(scheme):
    assert_allclose(solved(5, 0.0, scheme), [3.5, 4.5, 5.5, 6.5, 7.5])


def test_hybrid_is_central_below_a_peclet_number_of_2():
    assert_allclose(solved(5, -1.6, "hybrid"), solved(5, -1.6, "central"))
