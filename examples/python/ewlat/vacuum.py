"""The vacuum of a run's scalars."""

from __future__ import annotations

import numpy

from .parameters import Parameters


def vacuum_rho(p: Parameters) -> float:
    """v²/2 in lattice units. Two doublets that are given by their mass terms have it where their potential is least."""
    if "m11_squared" not in p:
        return float(2 * (p["am_h"] / p["mh_over_mw"]) ** 2 / p["g2"])
    # Along a ray with the angles β and ξ, the potential is ρV₂ + ρ²V₄. Each grid is laid about the best ray of the last.
    centre, width = numpy.array([numpy.pi / 4, 0]), numpy.array([numpy.pi / 4, numpy.pi])
    for _ in range(8):
        beta, xi = numpy.meshgrid(*(numpy.linspace(c - w, c + w, 101) for c, w in zip(centre, width)))
        rho_1, rho_2, z = numpy.cos(beta) ** 2, numpy.sin(beta) ** 2, numpy.sin(2 * beta) / 2 * numpy.exp(1j * xi)
        v2 = p["m11_squared"] * rho_1 + p["m22_squared"] * rho_2 - 2 * (p["m12_squared"] * z).real
        v4 = (p["lambda_1"] * rho_1 ** 2 / 2 + p["lambda_2"] * rho_2 ** 2 / 2 + p["lambda_3"] * rho_1 * rho_2
              + p["lambda_4"] * abs(z) ** 2
              + (z * (p["lambda_5"] * z + 2 * p["lambda_6"] * rho_1 + 2 * p["lambda_7"] * rho_2)).real)
        best = numpy.argmin(v2 / numpy.sqrt(v4.clip(1e-300)))
        centre, width = numpy.array([beta.flat[best], xi.flat[best]]), width / 8
    return float(-v2.flat[best] / (2 * v4.flat[best]) * p["am_h"] ** 2)
