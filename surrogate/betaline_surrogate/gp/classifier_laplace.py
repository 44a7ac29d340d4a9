"""Gaussian process classification with P(label) = 1 / (1 + e^f), by Laplace's approximation.

Rasmussen and Williams, algorithms 3.1 and 3.2. At the mode each label acts as a noisy value of
f, so the prediction is kriging on those. f is negative where the label is met.
"""

import numpy as np
from scipy import linalg, optimize, special

from betaline_surrogate.arrays import Mask, Matrix, Vector
from betaline_surrogate.gp.classifier_ep import Classifier
from betaline_surrogate.gp.kernels import Kernel, Matern52
from betaline_surrogate.gp.kriging import Kriging
from betaline_surrogate.gp.mixture import ProcessMixture
from betaline_surrogate.inputs.nataf import Nataf

NEWTON_STEPS = 50
TOLERANCE = 1e-8  # on the log posterior; the optimiser differences it
MIN_CURVATURE = 1e-12  # of a label that was certain anyway
BOUNDS = np.log([(1.0, 300.0), (0.3, 100.0)])  # separable labels would ask for any amplitude


def laplace(prior: Matrix, signs: Vector) -> tuple[Vector, Vector, float]:
    """Each label's equivalent value and noise variance, and the log evidence."""
    f, objective = np.zeros(len(signs)), -np.inf
    for _ in range(NEWTON_STEPS):
        miss = special.expit(-signs * f)
        curvature = np.maximum(miss * (1 - miss), MIN_CURVATURE)
        root, pull = np.sqrt(curvature), curvature * f + signs * miss
        factor = linalg.cho_factor(np.eye(len(f)) + root[:, None] * prior * root, lower=True)
        weights = pull - root * linalg.cho_solve(factor, root * (prior @ pull))
        f, former = prior @ weights, objective
        objective = special.log_expit(signs * f).sum() - weights @ f / 2
        if abs(objective - former) < TOLERANCE:
            break
    return pull / curvature, 1 / curvature, float(objective - np.log(factor[0].diagonal()).sum())


def learn(inputs: Nataf, u: Matrix, labels: Mask) -> ProcessMixture:
    """With the amplitude and the one length of most evidence."""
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
        scale=latent.kernel.amplitude,
        needs_outputs=False,
    )


def class_probability(mean: Vector, sd: Vector) -> Vector:
    """Of the label, with f integrated out by MacKay's approximation."""
    return np.asarray(special.expit(-mean / np.sqrt(1 + np.pi * sd**2 / 8)))
