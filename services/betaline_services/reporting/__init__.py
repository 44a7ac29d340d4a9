"""What the dashboard and the report show of a study. Both take all of it from here.

`subject` reads the study; `presentation`, `tabulation` and `notation` word it; `slices`, `outputs`
and `timeline` work out what `plots` draws; `studio` decides where that work runs; `report` puts it
on one page.
"""
