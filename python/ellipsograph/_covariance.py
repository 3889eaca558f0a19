"""The ellipse that holds a share of a normal distribution."""

import numpy as np

from . import _native
from ._values import Array, aligned, numbers, require


def geometry(means: object, covariances: object, probability: object) -> tuple[Array, ...]:
    """x, y, rx, ry and the angle."""
    centres, matrices = numbers(means, "means"), numbers(covariances, "covariances")
    share = numbers(probability, "probability")
    if centres.ndim > 2 or centres.shape[-1] != 2:
        raise ValueError(f"means has the shape {centres.shape}, not (n, 2) or (2,)")
    if matrices.ndim > 3 or matrices.shape[-2:] != (2, 2):
        raise ValueError(f"covariances has the shape {matrices.shape}, not (n, 2, 2) or (2, 2)")
    counts = {"means": centres.size // 2, "covariances": matrices.size // 4}
    counts["probability"] = share.size
    if len(set(counts.values()) - {1}) > 1:
        raise ValueError(f"each must be one for all or one for each, but there are {counts}")
    require(np.isfinite(centres), "means", centres, "it must be finite")
    require(np.isfinite(matrices), "covariances", matrices, "it must be finite")
    require((share >= 0) & (share < 1), "probability", share, "it must be from 0 to under 1")

    # The squared Mahalanobis distance is chi-squared with two degrees of freedom.
    sigmas = np.sqrt(-2 * np.log1p(-share.reshape(-1, 1)))
    cells, sigmas = np.broadcast_arrays(matrices.reshape(-1, 4), sigmas)
    flat = [aligned(it.flatten(), np.dtype(np.float64)) for it in (cells, sigmas[:, 0])]
    axes = _native.covariance_axes(flat[0], flat[1], matrices.ndim == 3)
    return *centres.reshape(-1, 2).T, *axes.reshape(-1, 3).T
