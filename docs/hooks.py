"""MkDocs calls these hooks, which make the site from the pages as they lie in the repository.

The pages link to each other by their paths there, so that they can also be read without the site.
"""

import json
import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[1]

NOTEBOOK, NOTEBOOK_PAGE = "docs/tutorial.ipynb", "docs/notebook.md"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the READMEs and the notebook as pages, and move the manual's own under `docs/`."""
    readmes = [ROOT / "README.md", *ROOT.glob("examples/*/*.md"), *ROOT.glob("tests/*/README.md")]
    own = [each for each in files if each.src_dir == config.docs_dir]
    for each in own:
        files.remove(each)
    for path in [*readmes, *(Path(config.docs_dir, each.src_uri) for each in own)]:
        if path.suffix not in (".py", ".pyc"):
            files.append(File(path.relative_to(ROOT).as_posix(), str(ROOT), config.site_dir, False))
    files.append(File.generated(config, NOTEBOOK_PAGE, content=_notebook()))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """Let a link to the notebook lead to its page, which has the link to the file."""
    if page.file.src_uri == NOTEBOOK_PAGE:
        return markdown
    return re.sub(r"tutorial\.ipynb\)", f"{posixpath.basename(NOTEBOOK_PAGE)})", markdown)


def _notebook() -> str:
    cells = json.loads((ROOT / NOTEBOOK).read_text("utf-8"))["cells"]
    texts = [("".join(each["source"]), each["cell_type"] == "code") for each in cells]
    parts = [f"```python\n{text}\n```" if is_code else text for text, is_code in texts]
    link = f"[Download this notebook]({posixpath.basename(NOTEBOOK)}){{download=''}}"
    return "\n\n".join([parts[0], link, *parts[1:]])
