// Hides what would give an answer away. Everything in the results is hidden but the parts that are
// named, so a new tile or chart can never spoil a question. A part's name is "answer", "reason", a
// chart's key, or the id of anything within a card.
"use strict";

fishdash.veil = (() => {
  /** @type {Map<string, {shown: string[], message: string, strict: boolean}>} */
  const veils = new Map();
  const isStrict = () => [...veils.values()].some(({ strict }) => strict);

  /**
   * @param {string} name
   * @returns {HTMLElement | null}
   */
  function part(name) {
    const element = document.getElementById(`${name}-card`) ?? document.getElementById(name);
    return element?.closest(".card") ?? element;
  }

  return {
    part,

    set(cause, shown, message = "", strict = true) {
      const was = isStrict();
      if (shown) veils.set(cause, { shown, message, strict });
      else veils.delete(cause);
      const [first, ...others] = veils.values();
      for (const each of document.querySelectorAll("[data-shown]")) each.removeAttribute("data-shown");
      for (const name of first?.shown ?? []) {
        if (others.every((veil) => veil.shown.includes(name))) part(name)?.setAttribute("data-shown", "");
      }
      document.body.classList.toggle("veiled", Boolean(first));
      document.getElementById("answer")?.setAttribute("data-instead", first?.message ?? "");
      if (was !== isStrict()) fishdash.charts.redraw();
    },

    // Under a strict veil, even a chart that is shown loses what tells where its curves are going:
    // its caption, any level drawn right across it, and any marks at its very end.
    dress({ data, layout }) {
      if (!isStrict()) return;
      const [, last = Infinity] = /** @type {Axis} */ (layout.xaxis).range ?? [];
      layout.meta = { .../** @type {Props} */ (layout.meta), caption: "" };
      for (const trace of data) {
        const [x, y] = /** @type {number[][]} */ ([trace.x ?? [], trace.y ?? []]);
        const isFlat = (x.length === 2 && y[0] === y[1]) || /^(Stable|Unstable) equilibrium$/.test(String(trace.name));
        const isLevel = isFlat && trace.hoverinfo === "skip";
        if (isLevel || (x.length && x.every((each) => each >= last))) Object.assign(trace, { visible: false, showlegend: false });
      }
    },

    // On a phone only the pane of results scrolls, so that the controls stay where they are.
    bringIntoView(names) {
      const parts = names.map(part).filter((each) => each !== null).filter((each) => each.closest(".results"));
      for (const each of document.querySelectorAll("[data-watched]")) each.removeAttribute("data-watched");
      for (const each of parts) each.setAttribute("data-watched", "");
      const [pane, chart] = [document.querySelector(".results"), parts.find((each) => !each.matches(".indicator"))];
      if (!pane || !chart?.offsetParent) return;
      const { top, bottom } = chart.getBoundingClientRect();
      if (getComputedStyle(pane).overflowY === "auto") pane.scrollTop += top - pane.getBoundingClientRect().top - 4;
      else if (top < 150 || bottom > fishdash.fitting.bottom()) chart.scrollIntoView({ block: "end" });
    },
  };
})();
