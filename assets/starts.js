// The way in: the three starts of ui/header.py, and a phone's button for the examples.
"use strict";

fishdash.starts = (() => {
  const SEEN = "fishdash:seen-starts";

  /** @param {boolean} shown */
  function show(shown) {
    document.body.classList.toggle("with-starts", shown);
    document.getElementById("start-tool")?.setAttribute("aria-expanded", String(shown));
    fishdash.fitting.measure();
  }

  /**
   * A browser that keeps nothing is always on its first visit.
   * @returns {boolean}
   */
  function isFirstVisit() {
    try {
      const seen = localStorage.getItem(SEEN);
      localStorage.setItem(SEEN, "yes");
      return !seen;
    } catch {
      return true;
    }
  }

  fishdash.actions.starts = () => {
    const shown = !document.body.classList.contains("with-starts");
    show(shown);
    if (shown) scrollTo(0, 0);
    /** @type {HTMLElement | null} */ (document.querySelector(shown ? "#starts a" : "#start-tool"))?.focus();
  };

  fishdash.actions.examples = () => {
    const list = /** @type {HTMLElement} */ (document.querySelector(".examples input"));
    list.scrollIntoView({ block: "end" });
    list.focus();
    list.click();
  };

  return {
    // Someone who follows a link to a page, a scenario or a lesson already knows where to start.
    begin() {
      fishdash.forgetting.tell();
      if (location.search === "?lessons") {
        history.replaceState(history.state, "", location.pathname + location.hash);
        fishdash.actions.lessons({});
      } else if (!fishdash.settings.page && !location.hash && isFirstVisit()) show(true);
    },
  };
})();
