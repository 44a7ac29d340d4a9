"""The moves of a chain that change its scale, which `scale` describes.

The power λ and the factors v are continuous, and a response that is simple on the right scale pins
them down closely. So most proposals are Newton steps, and `search` looks over a grid for a start.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import lapack

from betaline_surrogate.modes import priors
from betaline_surrogate.modes.chain import STRAY, Chain
from betaline_surrogate.modes.kernel import resized
from betaline_surrogate.modes.scale import Data, Margins, Scale

POWERS = (-4.0, 2.0)  # A power lies in this range.
SEARCHED = np.array([-3.0, -2.2, -1.6, -1.1, -0.6, 0.35, 0.5, 0.7, 1.0])
MAX_FACTORS = 3
FACTOR_SD, POWER_SD = 0.3, 0.7  # These limit a Newton step where the data say little.
STEP = 0.01  # This is the step of the difference quotient in λ.


def draw(chain: Chain, fit: float, rng: np.random.Generator) -> None:
    """Offer the chain two other scales. `fit` is its sites' log likelihood on the present one."""
    stray = chain.labels == STRAY

    def log_factor(scale: Scale, margins: Margins) -> float:
        """Return what makes the likelihood of the sites comparable between scales."""
        strays = (priors.stray_likelihoods(margins) + margins.log_jacobian)[stray].sum()
        return float(margins.log_density[~stray].sum() + strays + priors.of_scale(scale))

    current = fit + log_factor(chain.scale, chain.margins)
    for propose in (_jump, _newton_step):
        if (scale := propose(chain, rng)) == chain.scale:
            continue
        margins, modes = chain.data.margins(scale, chain.orientation), []
        for mode in chain.modes:
            grades = resized(mode.settings.grades, margins.xi.shape[1])
            modes.append(replace(mode, settings=mode.settings._replace(grades=grades)))
        found = sum(mode.sites.log_likelihood(mode.settings, margins) for mode in modes)
        found += log_factor(scale, margins)
        if np.log(rng.random()) < found - current:
            chain.scale, chain.margins, chain.modes, current = scale, margins, modes, found


def _jump(chain: Chain, rng: np.random.Generator) -> Scale:
    """Return the scale with another space or common power, or with one factor fewer."""
    data, scale = chain.data, chain.scale
    if scale.factors and rng.random() < 0.3:
        dropped = rng.integers(len(scale.factors))
        return scale._replace(factors=scale.factors[:dropped] + scale.factors[dropped + 1 :])
    power = float(rng.choice([*priors.COMMON_POWERS, scale.power]))
    space = str(rng.choice(data.spaces))
    return Scale(space, power if data.allows(power) else scale.power, scale.factors)


def search(data: Data, rng: np.random.Generator) -> Scale:
    """Return the scale, among many with at most one factor, on which t is nearest to linear in x.

    At λ = 0 a factor only adds to the slopes, so small steps from there do not find it. Its size
    is taken from the slope b of ln y, as v = λ b. Each scale is judged by the likelihood of ridge
    regression at the best size and ridge, −n/2 ln(tᵀK⁻¹t) − ½ ln|K| + Σ ln |∂t/∂y|.
    """
    y = (data.bounds.low + data.bounds.high) / 2
    rows = np.isfinite(y) & (y > 0)
    if rows.sum() < 6:
        return Scale("physical", 1.0)
    x, z, logs = data.physical[rows], data.logarithmic[rows], np.log(y[rows])
    logs, z, x = logs - logs.mean(), z - z.mean(axis=0), x - x.mean(axis=0)
    b = np.linalg.solve(z.T @ z + np.eye(z.shape[1]), z.T @ logs)
    powers = [each for each in SEARCHED * rng.uniform(0.85, 1.15) if data.allows(each)]
    scales, columns = [], []
    for power in powers:
        for variable in np.argsort(-np.abs(b))[:8]:
            for share in (0.0, 0.7, 1.0, 1.3):
                v = share * power * b[variable]
                scales.append(
                    Scale("physical", float(power), ((int(variable), float(v)),) * bool(share))
                )
                # Centred logarithms make the Jacobian the same for all scales.
                columns.append(np.exp(np.clip(power * logs - v * z[:, variable], -50, 50)) / power)
    if not scales:
        return Scale("physical", 1.0)
    variances, directions = np.linalg.eigh(x @ x.T)
    t = np.array(columns)
    squares = ((t - t.mean(axis=1, keepdims=True)) @ directions) ** 2
    totals = np.maximum(variances, 0)[:, None] + np.array([1e-3, 0.01, 0.1, 1.0])
    scores = (
        -(len(logs) - 1) / 2 * np.log(squares @ (1 / totals) + 1e-300)
        - np.log(totals).sum(axis=0) / 2
    )
    penalties = [priors.of_scale(scale) / 2 for scale in scales]
    return scales[int(np.argmax(scores.max(axis=1) + penalties + rng.gumbel(size=len(scales))))]


def _newton_step(chain: Chain, rng: np.random.Generator) -> Scale:
    """Return a draw around a Gauss–Newton step in λ and v, perhaps with one more factor.

    With the covariance K of the sites held fixed, the cost is ½ yᵀK⁻¹y − Σ ln |∂t/∂output|. For
    the (n, 1 + d) derivatives D of t, its gradient is DᵀK⁻¹y less that of the sum, and its Hessian
    is about DᵀK⁻¹D.
    """
    data, scale, margins = chain.data, chain.scale, chain.margins
    z, t = data.logarithmic, margins.t
    slopes, log_slopes = np.column_stack([0 * t, -t[:, None] * z]), np.column_stack([0 * t, -z])
    if moves_power := data.allows(scale.power + STEP) and rng.random() < 0.8:
        beside = data.margins(scale._replace(power=scale.power + STEP), chain.orientation)
        slopes[:, 0] = (beside.t - t) / STEP
        log_slopes[:, 0] = (beside.log_density - margins.log_density) / STEP
    hessian = np.diag(np.append(POWER_SD**-2, np.full(z.shape[1], FACTOR_SD**-2)))
    gradient = np.zeros(len(hessian))
    for mode in chain.modes:
        if len(rows := mode.sites.rows):
            kernel = mode.settings.kernel
            covariance = mode.sites.covariance(kernel, kernel.base(margins.xi[rows]), t[rows])
            # The same error in t counts for less where the ratio's denominator 1 − h is small.
            own = slopes[rows] * np.exp(mode.log_slope[rows])[:, None]
            _, solved, failed = lapack.dposv(covariance, own, lower=1)
            if failed:
                return scale
            hessian += own.T @ solved
            gradient += mode.sites.values(margins) @ solved - mode.sites.governed @ log_slopes[rows]

    factors = dict(scale.factors)
    gains = (gradient**2 / hessian.diagonal())[1:] + 4 * rng.gumbel(size=z.shape[1])
    gains[list(factors)] = -np.inf
    if len(factors) < MAX_FACTORS and gains.max() > 12:
        factors[int(gains.argmax())] = 0.0
    moved = [0] * moves_power + [1 + variable for variable in factors]
    if not moved:
        return scale
    sizes, directions = np.linalg.eigh(hessian[np.ix_(moved, moved)])
    sizes = np.maximum(sizes, 1)
    noise = 0.5 * rng.standard_normal(len(moved))
    steps = directions @ (noise / np.sqrt(sizes) - gradient[moved] @ directions / sizes)
    power = float(np.clip(scale.power + steps[0], *POWERS)) if moves_power else scale.power
    stepped = zip(factors.items(), steps[int(moves_power) :].tolist(), strict=True)
    return Scale(
        scale.space,
        power if data.allows(power) else scale.power,
        tuple((variable, value + step) for (variable, value), step in stepped),
    )
