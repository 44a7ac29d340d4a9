# `make site` builds the manual into site/. docs/hooks.py adds the READMEs, and the paths below
# are those in the repository.
site_name: Betaline
strict: true
use_directory_urls: false
hooks: [docs/hooks.py]
plugins: [search]
theme:
  name: material
  font: false  # Nothing is fetched from another host.
  features: [content.code.copy, navigation.sections, navigation.footer]
markdown_extensions:
  - attr_list
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
validation:
  nav: {omitted_files: warn}
  links: {anchors: warn, absolute_links: warn, unrecognized_links: warn}
not_in_nav: |
  /examples/
  /tests/
nav:
  - Betaline: README.md
  - Learn:
      - Tutorial: docs/tutorial.md
      - Notebook: docs/notebook.md
      - docs/probability.md
      - docs/examples.md
  - Tasks:
      - Describe the inputs: docs/variables.md
      - Check a study: docs/check.md
      - Ask for a verdict or a design: docs/questions.md
      - Work in Python: docs/python.md
      - Make the runs by hand: docs/by-hand.md
      - Read a result: docs/results.md
      - Print a report: docs/report.md
      - Use the dashboard: docs/dashboard.md
      - Import and export tables: docs/tables.md
  - Solvers:
      - Any program: docs/solvers.md
      - docs/plaxis.md
      - docs/sofistik.md
      - docs/calculix.md
      - A Python file: docs/python-models.md
  - Clusters:
      - Set one up: docs/cluster.md
      - Share it in a team: docs/team.md
      - Deploy it: docs/deployment.md
      - docs/windows.md
  - Reference:
      - docs/study-file.md
      - docs/commands.md
      - docs/api.md
      - docs/methods.md
      - docs/published-methods.md
      - docs/benchmarks.md
      - docs/architecture.md
      - docs/glossary.md
