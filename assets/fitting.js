// Tells the style sheets how much height is left for the first row of charts, as --left. The words
// above them wrap differently on every page and screen, so CSS alone cannot know.
"use strict";

fishdash.fitting = (() => {
  const STEP_PX = 12;

  const bottom = () => innerHeight - (document.querySelector(".presenter")?.getBoundingClientRect().height ?? 0);

  /** @type {Set<Element>} */
  const mapsInView = new Set();
  const maps = new IntersectionObserver(
    (changes) => {
      for (const { target, intersectionRatio } of changes) mapsInView[intersectionRatio > 0.5 ? "add" : "delete"](target);
      document.body.classList.toggle("at-heat-map", mapsInView.size > 0);
    },
    { threshold: 0.5 },
  );

  /** A drag is left alone, so that its charts keep their size. */
  function measure() {
    const [tabs, pane] = [".mantine-Tabs-root", ".results"].map((each) => document.querySelector(each));
    if (!tabs || !pane || fishdash.dragging.isOn()) return;
    for (const frame of document.querySelectorAll("#sweep-frame, #overview-frame, #cut-frame")) maps.observe(frame);
    const inPane = getComputedStyle(pane).overflowY === "auto";
    const list = tabs.querySelector(".mantine-Tabs-list")?.getBoundingClientRect().height ?? 0;
    const left = (inPane ? pane.clientHeight : bottom() - tabs.getBoundingClientRect().top - scrollY) - list;
    document.documentElement.style.setProperty("--left", `${STEP_PX * Math.floor(left / STEP_PX)}px`);
  }

  window.addEventListener("resize", measure);
  fishdash.actions["more-room"] = () => {
    const spread = document.body.classList.toggle("spread");
    fishdash.show("more-room", { children: spread ? "Keep the controls in view" : "More room for results" });
    scrollTo(0, 0);
    measure();
  };

  return { measure, bottom };
})();
