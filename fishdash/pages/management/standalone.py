"""A report that draws its own pictures, for when no page is open to put them in."""

import base64
import hashlib

from plotly.offline import get_plotlyjs

from fishdash.scenario.files import strict_json
from fishdash.ui.page import File

# The pictures are those that assets/share.js makes, so the two reports look and print alike.
_DRAW = """
const figures = JSON.parse(document.getElementById("figures").textContent);
for (const image of document.querySelectorAll("img[data-figure]")) {
  Plotly.toImage(figures[image.dataset.figure], { format: "svg", width: 560, height: 380 })
    .then((picture) => { image.src = picture; });
}
"""
_NO_SCRIPTS = (
    "<noscript><p><b>The charts are missing, because scripts are off here. Open this file in a "
    "web browser to see them.</b></p></noscript>"
)


def standalone(report: File) -> bytes:
    """The report with its figures and Plotly inside it. No other script is allowed to run."""
    scripts = get_plotlyjs(), _DRAW
    digests = (base64.b64encode(hashlib.sha256(each.encode()).digest()) for each in scripts)
    allowed = " ".join(f"'sha256-{digest.decode()}'" for digest in digests)
    figures = strict_json(report.figures).decode().replace("<", "\\u003c")
    ending = [
        f'<script id="figures" type="application/json">{figures}</script>',
        *(f"<script>{each}</script>" for each in scripts),
        "</body>",
    ]
    # A user's text is escaped, and comes after the policy, so it matches none of these.
    return (
        report.content.decode()
        .replace("default-src 'none';", f"default-src 'none'; script-src {allowed};", 1)
        .replace('src="figure:', 'data-figure="')
        .replace("<body>", f"<body>{_NO_SCRIPTS}")
        .replace("</body>", "\n".join(ending))
        .encode()
    )
