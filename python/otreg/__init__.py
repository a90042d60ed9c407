"""Semi-discrete optimal transport, and optimal control with transport regularisation.

A `Prior` is a domain with a density. A `Transport` divides it into one Laguerre cell per site, and
`minimize` finds the cells' masses u at which g(u) + alpha/2 W_2^2(prior, u) is least.

>>> import otreg
>>> square = otreg.Prior.box([0, 0], [1, 1])
>>> transport = otreg.Transport(square, [[0.25, 0.5], [0.75, 0.5]])
>>> transport.match([0.125, 0.875])
>>> transport.centroids.round(4).tolist()
[[0.0625, 0.5], [0.5625, 0.5]]
"""

from ._binding.calls import ConvergenceError
from ._binding.library import VERSION
from ._plot import plot_history
from ._prior import Prior
from ._sites import group_sites
from ._solver.minimize import minimize
from ._solver.result import Result
from ._solver.solver import Solver
from ._transport import Transport

__all__ = ["ConvergenceError", "Prior", "Result", "Solver", "Transport", "group_sites", "minimize",
           "plot_history"]
__version__ = VERSION
