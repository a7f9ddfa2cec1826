"""What a user can do on any page."""

import json
from functools import partial
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from harness import settle, slider_point
from playwright.sync_api import expect

UNFOLD = """controls => {
  const control = controls.find((each) => !each.closest("[hidden]"));
  for (const fold of document.querySelectorAll(".fold:not([open])")) {
    if (fold.contains(control ?? null)) fold.querySelector("summary").click();
  }
  if (control?.matches(".slider-row input") && !control.checkVisibility()) {
    document.querySelector(".for-typing").click();
  }
}"""
# A rule has one impact, so those that can find nothing serious are not run. axe takes long over
# the text in a drawing, and then always says that it cannot judge its contrast. It also takes long
# to walk a chart's lines, so a layer that no rule could fault steps aside while all is still.
SERIOUS_FINDINGS = """async (within) => {
  const slight = axe._audit.rules.filter(({ impact }) => ["minor", "moderate"].includes(impact));
  const rules = Object.fromEntries(slight.map(({ id }) => [id, { enabled: false }]));
  const context = { include: [within ?? "html"], exclude: ["svg text"] };
  const layers = document.querySelectorAll("body:not(.busy, .drawing, .arranging) .main-svg > g");
  const aside = [...layers]
    .filter((layer) => !/<a |role=|aria-|tabindex=|!important/.test(layer.outerHTML))
    .map((layer) => [layer, document.createComment("")]);
  for (const [layer, mark] of aside) layer.replaceWith(mark);
  const { violations } = await axe.run(context, { rules, resultTypes: ["violations"] });
  for (const [layer, mark] of aside) mark.replaceWith(layer);
  return violations.map(({ id, nodes }) => [id, nodes[0].html]);
}"""


def serious_findings(user, within=None):
    for frame in user.page.locator(".grid-frame").filter(visible=True).all():
        expect(frame.locator(".ag-header-cell").first).to_be_visible()
    if not user.page.evaluate("'axe' in window"):
        user.page.evaluate(Axe().axe_script)
    return user.page.evaluate(SERIOUS_FINDINGS, within)


class Driver:
    def __init__(self, page):
        self.page = page
        self.answer = page.locator("#answer")
        self.problems = page.locator("#problems")

    def settle(self):
        settle(self.page)
        return self

    def arranged(self):
        """Wait until a lesson's step has found its control and its chart."""
        settle(self.page, ".in-lesson:not(.arranging)")
        return self

    def go(self, address):
        self.page.goto(address)
        return self.settle()

    def turn_to(self, question):
        self.page.locator(".pages", has_text=question).locator("summary").click()
        with self.page.expect_navigation():
            self.page.get_by_role("navigation").get_by_role("link", name=question).click()
        self.settle()

    def saved(self):
        return json.loads(self.download("Save"))

    def reload(self):
        self.page.reload()
        self.settle()

    def control(self, role, name):
        """A control, after opening whatever has folded it away."""
        named = partial(self.page.get_by_role, role, name=name, exact=True)
        if not named().count():
            named(include_hidden=True).evaluate_all(UNFOLD)
        return named()

    def reveal(self, name):
        """Open the header's More, if that is where a button is."""
        if not self.page.get_by_role("button", name=name, exact=True).count():
            tool = self.page.get_by_role("button", name=name, exact=True, include_hidden=True)
            if (more := self.page.locator(".more-tools", has=tool)).count():
                more.locator("summary").click()

    def press(self, name):
        button = self.page.get_by_role("button", name=name, exact=True)
        if not button.count():
            self.reveal(name)
            self.control("button", name)
        button.click()
        # A button waits a moment for the box that it takes the focus from.
        self.page.wait_for_timeout(50)
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        self.settle()

    def choose(self, text, within="body"):
        self.page.locator(within).get_by_text(text, exact=True).filter(visible=True).click()
        self.settle()

    def select(self, name, option):
        self.control("combobox", name).click()
        self.page.get_by_role("option", name=option).click()
        self.settle()

    def example(self, name):
        self.select("Start from an example", name)

    def box(self, name):
        return self.control("textbox", name)

    def type(self, name, text):
        self.box(name).fill(text)
        self.box(name).press("Enter")
        self.settle()

    def slider(self, name):
        return self.control("slider", name)

    def drag(self, name, start, end):
        self.page.mouse.move(*slider_point(self.slider(name), start))
        self.page.mouse.down()
        self.page.mouse.move(*slider_point(self.slider(name), end), steps=8)
        self.page.mouse.up()
        self.settle()

    def cell(self, row, column, grid=""):
        cells = self.page.locator(f"{grid} .ag-row[row-index='{row}'] [col-id='{column}']")
        return cells.filter(visible=True)

    def edit(self, row, column, text, grid=""):
        self.cell(row, column, grid).dblclick()
        self.page.locator(".ag-cell-editor input").fill(text)
        self.page.keyboard.press("Enter")
        expect(self.page.locator(".ag-cell-editor")).to_have_count(0)
        self.settle()

    def paste(self, row, column, text, editing=False, grid=""):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.cell(row, column, grid).click(click_count=2 if editing else 1)
        with self.page.expect_response("**/_fishdash/live"):
            self.page.keyboard.press("ControlOrMeta+v")
        self.settle()

    def notice(self):
        return self.page.locator(".mantine-Notification-root")

    def plot(self, chart):
        return self.page.locator(f"#{chart}-frame .js-plotly-plot")

    def traces(self, chart):
        return self.plot(chart).evaluate("plot => plot.data")

    def click_plot(self, chart, x, y, y_axis="yaxis"):
        point = self.hover_plot(chart, x, y, y_axis)
        with self.page.expect_response("**/_fishdash/live"):
            self.page.mouse.click(*point, delay=60)
        self.settle()

    def hover_plot(self, chart, x, y, y_axis="yaxis"):
        self.plot(chart).scroll_into_view_if_needed()
        point = self.plot(chart).evaluate(
            """(plot, [x, y, name]) => {
              const [across, up] = [plot._fullLayout.xaxis, plot._fullLayout[name]];
              const box = plot.getBoundingClientRect();
              return [box.x + across._offset + across.d2p(x), box.y + up._offset + up.d2p(y)];
            }""",
            [x, y, y_axis],
        )
        self.page.mouse.move(*point)
        # Plotly finds the point under the mouse only every 50 ms.
        self.page.wait_for_timeout(120)
        return point

    def upload(self, button, name, content):
        """Choose one file. A table then waits in its preview."""
        self.upload_files(button, {"name": name, "mimeType": "text/plain", "buffer": content})

    def preview(self):
        return self.page.get_by_role("dialog", name="Import")

    def label(self, name, option):
        """Change a role or a unit in the preview."""
        with self.page.expect_response("**/_fishdash/live"):
            self.preview().get_by_label(name, exact=True).select_option(label=option)
        self.settle()

    def accept_import(self):
        with self.page.expect_response("**/_fishdash/live"):
            self.preview().get_by_role("button", name="Import", exact=True).click()
        expect(self.preview()).to_be_hidden()
        self.settle()

    def upload_files(self, button, files):
        self.reveal(button)
        with self.page.expect_file_chooser() as chooser:
            self.control("button", button).first.click()
        with self.page.expect_response("**/_fishdash/live"):
            chooser.value.set_files(files)
        self.settle()

    def download(self, *clicks):
        """The file that comes of clicking buttons and menu items with these names."""
        labelled = self.page.get_by_label
        with self.page.expect_download() as download:
            for name in clicks:
                self.reveal(name)
                button = self.page.get_by_role("button", name=name, exact=True)
                button.or_(self.page.locator("summary").and_(labelled(name, exact=True))).click()
        expect(self.page.locator(".drop-down[open]")).to_have_count(0)
        return Path(download.value.path()).read_bytes()

    def link(self):
        self.press("Copy link")
        expect(self.page.get_by_text("Link copied")).to_be_visible()
        return self.page.evaluate("navigator.clipboard.readText()")
