"""This package defines the data that the other packages of Betaline exchange.

`study` is the study file, `models` its `model` block, `api` the requests and replies of the HTTP
API, `protocol` the messages of workers, `sheets` CSV files and workbooks, and `tabular` the tables
of runs in them. It imports no other package of Betaline. Importing it also enables the import paths
of earlier releases (see `old_paths`).
"""

import sys

from betaline_schema.old_paths import OldPathImporter

sys.meta_path.append(OldPathImporter())
