"""A band keeps its shape where it leaves its panel."""

import numpy as np

from betaline_schema.api.charts import ChartAxis
from betaline_services.reporting.charts.marks import band


def test_only_an_infinite_end_of_a_band_is_moved_to_the_axis():
    up = ChartAxis(label="β", start=0, end=4)
    layer = band([1, 2], np.array([-2.0, 1.0]), np.array([-1.5, np.inf]), up, "blue")
    assert layer.y == [-2, 1, 4, -1.5, None]


def test_a_probability_of_zero_lies_at_the_start_of_a_logarithmic_axis():
    up = ChartAxis(label="pf", start=1e-3, end=1, scale="log")
    layer = band([1, 2], np.array([0, 1e-5]), np.array([0.1, 0.2]), up, "blue")
    assert layer.y == [1e-3, 1e-5, 0.2, 0.1, None]
