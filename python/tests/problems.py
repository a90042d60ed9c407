"""Problems whose optima are known."""
import itertools
import math

import numpy as np
from scipy import linalg

import otreg

SQUARE = otreg.Prior.box([-1, -1], [1, 1])
UNIT_SQUARE = otreg.Prior.box([0, 0], [1, 1])

# Two sites share the square along x = s, so u = (2 + 2s, 2 - 2s) and W = 5/3 + 2s^2. With the
# misfit below, J = (2s - 1)^2 + alpha W / 2 is least at s = 2 / (4 + alpha).
TWO_SITES = [[-0.5, 0], [0.5, 0]]


def misfit(u, wanted=(3, 1)):
    return (u - wanted) @ (u - wanted) / 2, u - wanted


def two_site_optimum(alpha):
    s = 2 / (4 + alpha)
    return [2 + 2 * s, 2 - 2 * s]


def random_sites(n, dimension=2):
    return np.random.default_rng(n).random((n, dimension))


def square_mesh(level):
    """The square, cut along both diagonals and then refined."""
    corners = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
    triangles = np.stack([corners, np.roll(corners, 1, axis=0), 0 * corners], axis=1)
    for _ in range(level):
        midpoints = (triangles + np.roll(triangles, 1, axis=1)) / 2
        triangles = np.concatenate([midpoints, *((triangles + triangles[:, [k]]) / 2
                                                 for k in range(3))])
    return _with_shared_nodes(triangles)


def cube_mesh(m):
    """Kuhn's triangulation of m^3 cubes."""
    paths = np.array([np.cumsum([[0, 0, 0], *steps], axis=0)
                      for steps in itertools.permutations(np.eye(3))])
    origins = np.array(list(np.ndindex(m, m, m)))
    return _with_shared_nodes((origins[:, None, None] + paths).reshape(-1, 4, 3) * 2 / m - 1)


def _with_shared_nodes(simplices):
    nodes, index = np.unique(np.concatenate(simplices), axis=0, return_inverse=True)
    return nodes, index.reshape(simplices.shape[:2])


class Tracking:
    """The standard problem of Borchard and Wachsmuth with P1 elements, in dense matrices."""

    def __init__(self, nodes, elements):
        n, d = nodes.shape
        stiffness, mass = np.zeros((2, n, n))
        edges = nodes[elements[:, 1:]] - nodes[elements[:, :1]]
        gradients = np.linalg.inv(edges) @ np.c_[-np.ones(d), np.eye(d)]
        volumes = abs(np.linalg.det(edges))[:, None, None] / math.factorial(d)
        entries = elements[:, :, None], elements[:, None, :]
        np.add.at(stiffness, entries, volumes * gradients.transpose(0, 2, 1) @ gradients)
        np.add.at(mass, entries, volumes * (1 + np.eye(d + 1)) / ((d + 1) * (d + 2)))
        inner = abs(nodes).max(axis=1) < 1
        self.sites, self.volumes = nodes, mass.sum(axis=1)
        self.mass = mass[inner][:, inner]
        self.solution = linalg.solve(stiffness[inner][:, inner], np.eye(n)[inner])
        self.desired = (np.cos(np.pi / 2 * nodes).prod(axis=1) * np.exp(nodes[:, 1]) / 2)[inner]
        self.hessian = self.solution.T @ self.mass @ self.solution

    def __call__(self, u):
        error = self.solution @ u - self.desired
        return error @ self.mass @ error / 2, error @ self.mass @ self.solution


# At alpha = 1e-3. The program of the paper's authors gives this optimum too.
STANDARD, STANDARD_OPTIMUM = Tracking(*square_mesh(3)), 1.078713196551e-03
