"""The ellipse that holds a share of a normal distribution."""

import numpy as np

from ._values import Array, numbers, require

#: How far a matrix may be from symmetric and semidefinite, over its trace. `float32` rounds so.
ROUNDING = 1e-6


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

    xx, xy, yx, yy = matrices.reshape(-1, 4).T
    middle, spread = (xx + yy) / 2, np.hypot((xx - yy) / 2, (xy + yx) / 2)
    slack = 2 * ROUNDING * np.abs(middle)
    for is_fine, fault in [
        (np.abs(xy - yx) <= slack, "symmetric"),
        (middle - spread >= -slack, "positive semidefinite"),
    ]:
        if not is_fine.all():
            index = f"[{np.argmin(is_fine)}]" if matrices.ndim == 3 else ""
            raise ValueError(f"covariances{index} is not {fault}")
    # The squared Mahalanobis distance is chi-squared with two degrees of freedom.
    distance_squared = -2 * np.log1p(-share.ravel())
    rx = np.sqrt(distance_squared * (middle + spread))
    ry = np.sqrt(distance_squared * np.maximum(middle - spread, 0))
    x, y = centres.reshape(-1, 2).T
    return x, y, rx, ry, np.degrees(np.arctan2(xy + yx, xx - yy)) / 2
