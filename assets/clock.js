// Playing through time. Until the run ends, later years are covered and the ending is veiled.
"use strict";

fishdash.clock = (() => {
  const FRAMES = 80;
  const FRAME_MS = 110;
  const WHOLE_MS = 7000;
  const SLOWEST_FRAME_MS = 700;
  const HEADROOM = Math.log10(1.1);
  const OVER_TIME = /^(Year|Month|Week|Day|Step)/;
  /**
   * The first and last time of each chart over time that is drawn.
   * @type {Map<string, {unit: string, first: number, last: number}>}
   */
  const spans = new Map();
  /** @type {number | null} */
  let now = null;
  let timer = 0;

  const span = () => [...spans].find(([key]) => document.getElementById(`${key}-frame`)?.offsetParent)?.[1];
  const isUnderWay = () => now !== null && now < (span()?.last ?? -Infinity);

  /** Stop playing, and stay in this year. */
  function stop() {
    clearInterval(timer);
    timer = 0;
  }

  /** Bring the buttons and the veil up to date. */
  function show() {
    for (const id of ["play", "lake-play"]) if (document.getElementById(id)) fishdash.show(id, { children: timer ? "Pause" : "Play" });
    fishdash.show("clock", { children: now === null || !span() ? "" : `${span()?.unit} ${now}` });
    fishdash.show("time-controls", { hidden: !span() });
    document.body.classList.toggle("under-way", isUnderWay());
    fishdash.veil.set("clock", isUnderWay() ? [...spans.keys(), "lake"] : null, "How will it end?");
  }

  /** @param {number | null} time */
  function moveTo(time) {
    now = time;
    if (!isUnderWay()) stop();
    show();
    fishdash.charts.redraw([...spans.keys()]);
    fishdash.lake.draw();
  }

  /**
   * @param {number} steps
   */
  function stepBy(steps) {
    const { first = 0, last = 0 } = span() ?? {};
    const from = now ?? (steps > 0 ? first - steps : last);
    moveTo(span() ? Math.max(first, Math.min(last, from + steps)) : null);
  }

  /**
   * An axis that fitted the whole run would tell its end. So each fits only the years so far, and
   * grows in round steps.
   * @param {Figure} figure
   * @param {number} until
   */
  function fitAxes(figure, until) {
    /** @type {Map<string, number[]>} */
    const seen = new Map();
    for (const { type, x, y, yaxis, visible } of figure.data) {
      if (type === "heatmap" || visible === false || !Array.isArray(x) || !Array.isArray(y)) continue;
      const name = String(yaxis ?? "y").replace("y", "yaxis");
      seen.set(name, [...(seen.get(name) ?? []), ...y.filter((value, at) => x[at] <= until && Number.isFinite(value))]);
    }
    for (const [name, values] of seen) {
      const axis = /** @type {Axis | undefined} */ (figure.layout[name]);
      const range = axis && !axis.ticktext && roundRange(values, axis.type === "log");
      if (range) Object.assign(axis, { range, autorange: false });
    }
  }

  /**
   * @param {number[]} values
   * @param {boolean} inLogs
   * @returns {number[] | null}
   */
  function roundRange(values, inLogs) {
    const positive = values.filter((value) => value > 0).map(Math.log10);
    if (!positive.length || values.some((value) => value < 0)) return null;
    const [least, most] = [Math.min, Math.max].map((end) => positive.reduce((a, b) => end(a, b)));
    if (inLogs) return [Math.floor(least - HEADROOM), Math.ceil(most + HEADROOM)];
    const power = 10 ** Math.floor(most + HEADROOM);
    return [0, power * ([2, 5].find((step) => step * power >= 10 ** (most + HEADROOM)) ?? 10)];
  }

  Object.assign(fishdash.actions, {
    play() {
      const whole = span();
      if (timer || !whole) return stop(), show();
      const steps = whole.last - whole.first;
      timer = setInterval(stepBy, Math.min(Math.max(FRAME_MS, WHOLE_MS / steps), SLOWEST_FRAME_MS), Math.ceil(steps / FRAMES));
      moveTo(isUnderWay() ? now : whole.first);
    },
    step: (/** @type {DOMStringMap} */ { by }) => (stop(), stepBy(Number(by))),
    "from-start": () => (stop(), moveTo(span()?.first ?? null)),
    "whole-run": () => moveTo(null),
  });
  document.addEventListener("click", ({ target }) => now !== null && target instanceof Element && target.closest("[role=tab]") && moveTo(null));

  return {
    now: () => now,
    show,
    reset: () => now !== null && moveTo(null),

    dress(key, figure) {
      const { data, layout } = figure;
      const axis = /** @type {Axis | undefined} */ (layout.xaxis);
      const [unit] = axis?.title?.text.match(OVER_TIME) ?? [];
      const times = /** @type {number[]} */ (unit ? data.flatMap((trace) => trace.x ?? []).filter(Number.isFinite) : []);
      if (!unit || !times.length) return void spans.delete(key);
      const [first, last] = axis?.range ?? [Math.min, Math.max].map((end) => times.reduce((a, b) => end(a, b)));
      spans.set(key, { unit, first: Math.ceil(first), last: Math.floor(last) });
      if (now === null || now >= Math.floor(last)) return;
      fitAxes(figure, now);
      const whole = { yref: "paper", y0: 0, y1: 1, x0: now };
      layout.hovermode = false;
      layout.shapes = [
        .../** @type {Props[]} */ (layout.shapes ?? []),
        { ...whole, type: "rect", x1: last, fillcolor: layout.paper_bgcolor, line: { width: 0 } },
        { ...whole, type: "line", x1: now, line: { color: /** @type {Props} */ (layout.font).color, width: 1 } },
      ];
    },
  };
})();
