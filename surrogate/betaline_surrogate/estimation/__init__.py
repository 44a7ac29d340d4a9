"""From a fitted surrogate to pf, its interval and its design points."""
