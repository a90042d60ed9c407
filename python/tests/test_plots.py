import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from problems import SQUARE, STANDARD, TWO_SITES
from pytest import approx

import otreg


def test_cells_are_coloured_by_mass_within_the_domain():
    notched = otreg.Prior.polygon([[-1, -1], [1, -1], [1, 0], [0.5, 0], [0.5, 1], [-1, 1]])
    transport, axes = otreg.Transport(notched, TWO_SITES), Figure().subplots()
    assert transport.plot(axes, cmap="cividis") is axes
    faces = axes.collections[0]

    def values_at(point):
        return [value for path, value in zip(faces.get_paths(), faces.get_array())
                if path.contains_point(point)]

    assert values_at((-0.5, 0.3)) == approx([2]) and values_at((0.2, 0.7)) == approx([1.5])
    assert values_at((0.6, 0.1)) == [] and faces.get_cmap().name == "cividis"
    assert faces.get_clim() == approx((0, 2))
    assert not any(isinstance(artist, Quiver) for artist in axes.collections)


def test_arrows_go_from_the_centroids_to_the_sites():
    transport = otreg.Transport(SQUARE, [[-3, 0], [3, 0], [99, 0]])
    axes = transport.plot(Figure().subplots(), arrows=True, values=[1, 2, 3], colorbar=False)
    arrows = axes.collections[-1]
    assert arrows.X == approx([-0.5, 0.5]) and arrows.U == approx([-2.5, 2.5])
    assert axes.get_xlim()[1] >= 3 and len(axes.figure.axes) == 1
    with pytest.raises(ValueError, match="values"):
        transport.plot(axes, values=[1])


def test_the_history_shows_the_residual_against_the_calls():
    result = otreg.minimize(STANDARD, SQUARE, STANDARD.sites)
    calls, residuals = otreg.plot_history(result, Figure().subplots()).lines[0].get_data()
    assert (calls[-1], residuals[-1]) == (result.nfev, result.residual)
    assert (np.diff(calls) > 0).all()
