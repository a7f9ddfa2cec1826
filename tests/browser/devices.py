"""Tabs that are wiped and used again. A new tab must compile every script, which doubles a load."""

from collections import defaultdict
from contextlib import contextmanager

from harness import LAPTOP, NOTE_LEAVING

# Otherwise every test would be a first visit.
SEEN_THE_STARTS = "try { localStorage['fishdash:seen-starts'] = 'yes' } catch {}"


class Devices:
    def __init__(self, browser, url):
        self.browser, self.url = browser, url
        self.laptop = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
        self.laptop.add_init_script(SEEN_THE_STARTS)
        self.spare = defaultdict(list)

    @contextmanager
    def tab(self, **device):
        """A tab of the usual laptop. Given any of Playwright's options, a device of its own."""
        is_own = bool(device)
        viewport, scheme = device.pop("viewport", LAPTOP), device.pop("color_scheme", "light")
        spare = self.spare[is_own, str(device)]
        if spare:
            page = spare.pop()
        else:
            page = (self.browser.new_context(**device) if is_own else self.laptop).new_page()
            page.add_init_script(NOTE_LEAVING)
        page.set_viewport_size(viewport)
        page.emulate_media(color_scheme=scheme)
        yield page
        if is_own:
            for other in set(page.context.pages) - {page}:
                other.close()
        self.wipe(page)
        spare.append(page)

    @contextmanager
    def unshared_tab(self):
        """For a test that changes what cannot be wiped, such as the clock."""
        with self.browser.new_context(viewport=LAPTOP) as context:
            context.add_init_script(NOTE_LEAVING)
            yield context.new_page()

    def wipe(self, page):
        page.unroute_all(behavior="ignoreErrors")
        # The dashboard stores its draft as it is left, so it is left first.
        page.goto(self.url + "healthz")
        page.evaluate("sessionStorage.clear(), localStorage.clear()")
        page.mouse.move(0, 0)
        tools = page.context.new_cdp_session(page)
        origin = self.url.rstrip("/")
        tools.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "indexeddb"})
        tools.send("Page.resetNavigationHistory")
        tools.detach()
