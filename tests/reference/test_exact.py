from decimal import Decimal, localcontext

import numpy as np
import pytest
from numpy.testing import assert_allclose

from reference import convection_exact, laplace2d, laplace_exact, plate_exact, slab_exact

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("size", [1e-300, 1e-14, 1e-8, 1e-3, 1.0, 25.0, 800.0, 1e4])
@pytest.mark.parametrize("sign", [1, -1])
def test_convection_keeps_its_digits_at_any_peclet_number(size, sign):
    x = [0, 1e-9, 0.3, 0.9999, 1]
    with localcontext(prec=400):
        Pe = Decimal(sign * size)
        formula = [float(((Pe * Decimal(at)).exp() - 1) / (Pe.exp() - 1)) for at in x]
    assert_allclose(convection_exact(x, 1, 1, sign * size, 1, 0, 1), formula, rtol=1e-12)


def test_convection_without_flow_is_a_straight_line():
    assert_allclose(convection_exact([0, 0.5, 2], 2, 1.2, 0, 0.1, 3, 7), [3, 4, 7])


@pytest.mark.parametrize("fourier", [1e-6, 1e-3, 0.1, 0.2499, 0.2501, 3.0])
def test_slab_is_the_courses_series_summed_far_enough(fourier):
    x, odd = np.linspace(0, 2, 21), np.arange(1, 8000, 2)[:, None]
    wave = odd * np.pi / 4
    terms = (-1) ** (odd // 2) / odd * np.exp(-4 * fourier * wave**2) * np.cos(wave * x)
    series = 30 + 170 * 4 / np.pi * terms.sum(axis=0)
    assert_allclose(slab_exact(x, 8 * fourier, 2, 0.5, 200, 30), series, rtol=1e-11)


def test_slab_at_the_start():
    assert_allclose(slab_exact([0, 1.999, 2], 0, 2, 0.5, 200, 30), [200, 200, 30])


@pytest.mark.parametrize("H", [0.1, 1.5, 400.0])
def test_plate_is_the_homeworks_series_summed_far_enough(H):
    x, y = np.array([0.01, 0.3, 0.8]), H - np.array([0.09, 0.05, 0.002])
    a = np.pi * np.arange(1, 8000, 2)[:, None, None]
    ratio = np.exp(a * (y[:, None] - H)) * np.expm1(-2 * a * y[:, None]) / np.expm1(-2 * a * H)
    series = 20 + 70 * np.sum(4 / a * np.sin(a * x) * ratio, axis=0)
    assert_allclose(laplace_exact(x, y, 1, H, 20, 90), series, rtol=1e-11)


def test_the_centre_of_a_square_is_the_mean_of_its_edges():
    assert_allclose(plate_exact([1], [1], 2, 2, 10, 20, 40, 80), 37.5)


def test_both_plates_put_each_edge_in_its_place():
    data = (3.0, 1.0, 10.0, 20.0, 40.0, 80.0)
    inner = (10 / 1.5**2 + 20 / 1.5**2 + 40 / 0.5**2 + 80 / 0.5**2) / (2 / 1.5**2 + 2 / 0.5**2)
    assert_allclose(laplace2d(3, 3, *data), [[40] * 3, [10, inner, 20], [80] * 3])
    exact = plate_exact([0, 1e-9, 3 - 1e-9, 3], [0, 0.5, 1], *data)
    assert_allclose(exact, [[40] * 4, [10, 10, 20, 20], [80] * 4], rtol=1e-7)
