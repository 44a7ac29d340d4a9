"""What crosses a boundary: the study file, expressions, outcomes and results."""

import sys

from betaline_schema.old_paths import OldPathImporter

sys.meta_path.append(OldPathImporter())
