"""This module classifies points by a Gaussian process, with Laplace's approximation.

The published two-stage method uses it to learn where evaluations are incompatible. u is (n, d),
and each point has a label, true or false. A latent function f gives P(true) = 1 / (1 + e^f), so f
is negative where the label tends to be true. At the posterior mode each label acts as a noisy value
of f, and prediction is kriging on those (Rasmussen and Williams 2006, algorithms 3.1 and 3.2).
"""

import numpy as np
from scipy import linalg, optimize, special

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.gp.classifier_ep import Classifier
from betaline_surrogate.gp.kernels import Kernel, Matern52
from betaline_surrogate.gp.kriging import Kriging
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs.nataf import Nataf

NEWTON_STEPS = 50  # This bounds the time of a search for the mode that does not settle.
TOLERANCE = 1e-8  # The log posterior must be this exact, as the optimiser takes differences of it.
MIN_CURVATURE = 1e-12  # This keeps the noise finite where a label was certain anyway.
# These bound the amplitude and the length. Separable labels would drive the amplitude to infinity.
BOUNDS = np.log([(1.0, 300.0), (0.3, 100.0)])


def laplace(prior: Matrix, signs: Vector) -> tuple[Vector, Vector, float]:
    """Return each label's equivalent value of f, its noise variance, and the log evidence.

    `prior` is the (n, n) covariance of f, and `signs` holds ±1, with
    P(sign | f) = 1 / (1 + exp(−sign f)). Newton's method finds the mode.
    """
    f, objective = np.zeros(len(signs)), -np.inf
    for _ in range(NEWTON_STEPS):
        miss = special.expit(-signs * f)
        curvature = np.maximum(miss * (1 - miss), MIN_CURVATURE)
        root, b = np.sqrt(curvature), curvature * f + signs * miss
        factor = linalg.cho_factor(np.eye(len(f)) + root[:, None] * prior * root, lower=True)
        weights = b - root * linalg.cho_solve(factor, root * (prior @ b))
        f, former = prior @ weights, objective
        objective = special.log_expit(signs * f).sum() - weights @ f / 2
        if abs(objective - former) < TOLERANCE:
            break
    return b / curvature, 1 / curvature, float(objective - np.log(factor[0].diagonal()).sum())


def learn(inputs: Nataf, u: Matrix, labels: Mask) -> ProcessMixture:
    """Return the posterior of f, with the amplitude and the one length of highest evidence."""
    signs = np.where(labels, -1.0, 1.0)

    def kernel(theta: Vector) -> Kernel:
        amplitude, length = np.exp(theta)
        lengths = np.full(inputs.dimension, length)
        return Kernel(shape=Matern52(), lengths=lengths, amplitude=amplitude, slope=0, constant=0)

    best = optimize.minimize(
        lambda theta: -laplace(kernel(theta)(u, u), signs)[2],
        np.log([10, 3 * np.sqrt(inputs.dimension)]).clip(*BOUNDS.T),
        method="L-BFGS-B",
        bounds=BOUNDS,
        options={"eps": 1e-3, "ftol": 1e-4, "maxfun": 45},
    )
    values, noise, log_evidence = laplace(kernel(best.x)(u, u), signs)
    latent = Kriging(kernel(best.x), u, values, noise, 0.0)
    return ProcessMixture(
        members=(Classifier(latent=latent, space=np.asarray, log_evidence=log_evidence),),
        weights=np.ones(1),
        scale=kernel(best.x).amplitude,
        needs_outputs=False,
    )


def class_probability(mean: Vector, sd: Vector) -> Vector:
    """Return P(true) ≈ 1 / (1 + exp(mean / √(1 + π sd² / 8))), which is MacKay's approximation."""
    return np.asarray(special.expit(-mean / np.sqrt(1 + np.pi * sd**2 / 8)))
