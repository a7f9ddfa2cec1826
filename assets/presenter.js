// Presentation mode, the pinned "before", and the panel of mathematics.
"use strict";

fishdash.presenter = (() => {
  const { memory } = fishdash;
  const TYPE_SCALE = 1.3;
  const LINE_SCALE = 1.7;
  const state = { presenting: false, mathematics: false, pinned: null, ...memory.get("presenter") };

  const pinned = () => (state.pinned?.model === fishdash.settings.example.model ? state.pinned : null);

  function show() {
    memory.set("presenter", state);
    document.documentElement.classList.toggle("projected", state.presenting);
    document.body.classList.toggle("presenting", state.presenting);
    document.body.classList.toggle("with-mathematics", state.mathematics);
    fishdash.show("present", { "aria-pressed": state.presenting });
    fishdash.show("mathematics-tool", { "aria-pressed": state.mathematics });
    fishdash.show("pin", { children: pinned() ? "Unpin “before”" : "Pin as “before”" });
  }

  function enlarge(part, by) {
    if (Array.isArray(part) && typeof part[0] !== "object") return;
    for (const [key, inner] of Object.entries(part)) {
      if (!inner || typeof inner !== "object") continue;
      if (/font$/.test(key) && inner.size) inner.size *= TYPE_SCALE * by;
      if (key === "marker" && typeof inner.size === "number") inner.size *= by;
      if (key === "line" && inner.width) inner.width *= LINE_SCALE * by;
      if (key === "margin") for (const side in inner) inner[side] *= TYPE_SCALE * by;
      enlarge(inner, by);
    }
  }

  function pin(scenario) {
    state.pinned = scenario;
    show();
  }

  Object.assign(fishdash.actions, {
    present() {
      state.presenting = !state.presenting;
      if (!state.presenting && pinned()) fishdash.actions.pin();
      show();
      fishdash.clock.reset();
      fishdash.fitting.measure();
      fishdash.charts.redraw();
    },
    mathematics() {
      state.mathematics = !state.mathematics;
      show();
      fishdash.live.request();
    },
    async pin() {
      await fishdash.live.settled();
      pin(pinned() ? null : fishdash.draft.good());
      fishdash.live.request();
    },
  });

  return {
    show,
    pin,
    request: () => ({ mathematics: state.mathematics, pinned: pinned() && { ...pinned(), view: fishdash.draft.get(["view"]) } }),

    // Change a figure in place for presenting. Its type follows the page's, which follows the screen.
    dress(figure) {
      if (state.presenting && innerWidth > 760) enlarge(figure, parseFloat(getComputedStyle(document.documentElement).fontSize) / 16);
    },
  };
})();
