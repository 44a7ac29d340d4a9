"""This package makes all that the dashboard and the report show of a study.

`study_data` reads the study. `presentation`, `statement`, `tables` and `number_format` turn it into
text. `slices`, `outputs` and `timeline` compute what `charts` describes and `plots` draws, and
`plot_requests` decides where that work runs. `report` puts all of it into one HTML file.
`run_table` and `exports` list the evaluations, and `comparison` sets studies side by side.
`drafts` checks the text of a study that has not been submitted.
"""
