"""What the dashboard and the report show of a study. Both take all of it from here.

`study_data` reads the study; `presentation`, `tabulation` and `number_format` word it; `slices`,
`outputs` and `timeline` work out what `plots` draws; `plot_requests` decides where that work runs;
`report` puts it on one page.
"""
