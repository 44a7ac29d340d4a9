"""This package explains a response as the least of several simple failure modes.

    regression             weighs the chains against kriging. Start reading here
    envelope, mixture      a chain's state, and several, as a function to integrate and learn
    population             several chains, which are stored between steps
    label_moves            the moves that change which mode governs which evaluation
    facets, planes         first guesses at one mode, and at all modes at once
    hyperparameter_moves   the moves of each mode's relevances and sizes
    scale_moves            the moves of the scale
    chain, priors          one explanation and its evidence, and what is assumed beforehand
    jump                   the boundary between two modes, where a response jumps
    mode, kernel           one mode's posterior, and its prior covariance
    scale                  the response as a margin t in units of beta

Notation: there are n evaluations, d variables and K modes. ξ (n, d) are the inputs in one of the
spaces of `scale`, and t (n,) the margins, which are negative where the comparison holds.
"""
