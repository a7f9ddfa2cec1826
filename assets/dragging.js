// While a slider is dragged, the axes hold still and the starting curves stay in grey. Then only
// the curves and colours need moving, by moving.js or else by Plotly, which is far quicker than drawing afresh.
"use strict";

/**
 * @typedef {{start: Figure, ranges: Record<string, number[]>, outline: string}} Held
 */

fishdash.dragging = (() => {
  const PAUSE_MS = 200;
  const MAP_EVERY_MS = 800;
  const SPARE_MAP_EVERY_MS = 120;
  const MOST_GHOSTS = 24;
  const HEADROOM = 0.7;
  const MOVED = ["x", "y", "text"];
  const AT_ONCE = { transition: { duration: 0 }, frame: { duration: 0, redraw: false }, mode: "immediate" };
  /** @type {Map<string, Held>} */
  const held = new Map();
  /** @type {[string, Plot][]} */
  let charts = [];
  let active = false;
  let [mapsAt, spareMapsAt] = [0, 0];
  let paused = false;
  let asked = false;
  let timer = 0;

  /**
   * @param {Figure} figure
   * @returns {boolean}
   */
  const isMap = ({ data }) => data.some(({ type }) => type === "heatmap");
  /**
   * @param {Figure} figure
   * @returns {[string, Axis][]}
   */
  const axesOf = ({ layout }) => /** @type {[string, Axis][]} */ (Object.entries(layout).filter(([name]) => /^[xy]axis/.test(name)));
  /**
   * @param {Figure} figure
   * @returns {string}
   */
  const meaningOf = (figure) => JSON.stringify(axesOf(figure).map(([name, axis]) => [name, axis.title?.text, axis.type, axis.ticktext]));

  /**
   * As figures/pinned.py draws them: a curve in grey, and a bar as a mark at its top.
   * @param {Props} trace
   * @param {string} color
   * @returns {Props[]}
   */
  function ghostOf({ type, mode, x, y, xaxis, yaxis, fill, orientation }, color) {
    const ghost = { type: "scatter", x, y, xaxis, yaxis, name: "Before", showlegend: false, hoverinfo: "skip" };
    if (type === "bar" && orientation !== "h") return [{ ...ghost, mode: "markers", marker: { symbol: "line-ew", size: 18, line: { color, width: 2 } } }];
    const isCurve = String(mode).includes("lines") && Array.isArray(x) && x.length > 2 && !fill;
    return isCurve ? [{ ...ghost, mode: "lines", line: { color, width: 3 }, opacity: 0.4 }] : [];
  }

  /**
   * The range as it is, or a wider one if a curve has left it.
   * @param {string} name
   * @param {Axis} axis
   * @param {Props[]} data
   * @param {number[]} range
   * @returns {number[]}
   */
  function holding(name, axis, data, [low, high]) {
    const [side, id] = [name[0], name.replace("axis", "")];
    let [least, most] = axis.range ?? [Infinity, -Infinity];
    for (const trace of axis.range ? [] : data.filter((each) => (each[`${side}axis`] ?? side) === id)) {
      for (const value of /** @type {unknown[]} */ (trace[side] ?? [])) {
        const at = typeof value === "number" ? (axis.type === "log" ? Math.log10(value) : value) : NaN;
        if (Number.isFinite(at)) [least, most] = [Math.min(least, at), Math.max(most, at)];
      }
    }
    const slack = (high - low) / 100;
    const [bottom, top] = [Math.min(least, low), Math.max(most, high)];
    const room = side === "y" ? HEADROOM * (top - bottom) : 0;
    return [least < low - slack ? bottom - room : low, most > high + slack ? top + room : high];
  }

  /**
   * A legend that gave a value would have to be drawn afresh each time.
   * @param {Props} trace
   * @returns {Props}
   */
  const steadied = (trace) => ({
    ...trace,
    ...(typeof trace.name === "string" && { name: trace.name.split(": ")[0] }),
    ...(trace.type === "bar" && { textposition: "none" }),
  });

  /**
   * A sweep's curve runs off to zero and to infinity, so its ends may leave the frame.
   * @param {Props} trace
   * @returns {Props}
   */
  const withoutEnds = (trace) => (Array.isArray(trace.y) ? { ...trace, y: trace.y.slice(trace.y.length / 8, (trace.y.length * 7) / 8 + 1) } : trace);

  /**
   * The shapes that a legend in view names. Only Plotly can change that.
   * @param {Figure} figure
   * @returns {unknown[]}
   */
  const inLegend = ({ layout }) => (layout.showlegend === false ? [] : /** @type {Props[]} */ (layout.shapes ?? []).filter(({ showlegend }) => showlegend).map(({ name }) => name));

  /** A slow reply is no pause. */
  function atPause() {
    if (fishdash.live.busy()) timer = setTimeout(atPause, PAUSE_MS);
    else (paused = true), fishdash.live.request();
  }

  return {
    isOn: () => active,

    begin() {
      [active, asked, mapsAt] = [true, false, performance.now()];
    },

    // Every chart is then asked for again, to be drawn on its own axes.
    end() {
      clearTimeout(timer);
      active = false;
      held.clear();
      if (asked) fishdash.live.request();
    },

    // Maps take the server longer. So they are asked for now and then and at a pause, and between
    // those only if it has time to spare.
    wanted() {
      if (!active) return {};
      const now = performance.now();
      const withMaps = paused || now - mapsAt > MAP_EVERY_MS;
      if (!asked) charts = fishdash.charts.inView();
      const quick = charts.filter(([, figure]) => !isMap(figure));
      [asked, paused, mapsAt] = [true, false, withMaps ? now : mapsAt];
      clearTimeout(timer);
      const wanted = withMaps || !quick.length ? charts : quick;
      if (wanted.length < charts.length) timer = setTimeout(atPause, PAUSE_MS);
      const isSpareDue = now - spareMapsAt > SPARE_MAP_EVERY_MS;
      if (withMaps || isSpareDue) spareMapsAt = now;
      const spare = isSpareDue ? charts.filter((each) => !wanted.includes(each)) : [];
      return { charts: wanted.map(([key]) => key), spare_charts: spare.map(([key]) => key) };
    },

    draw(key, plot, figure) {
      if (!active || !plot.layout || figure.data.some((trace) => trace.stackgroup)) return false;
      if (!held.has(key)) {
        const start = structuredClone({ data: plot.data, layout: plot.layout });
        const ranges = axesOf(start).flatMap(([name, { range }]) => (range && range[0] < range[1] ? [[name, range]] : []));
        held.set(key, { start, ranges: Object.fromEntries(ranges), outline: "" });
      }
      const now = /** @type {Held} */ (held.get(key));
      if (meaningOf(now.start) !== meaningOf(figure)) return false;
      const maps = figure.data.filter(({ type }) => type === "heatmap");
      const mapAxes = maps.flatMap(({ xaxis = "x", yaxis = "y" }) => [xaxis, yaxis]);
      const framed = maps.length ? figure.data.map(withoutEnds) : figure.data;
      for (const [name, axis] of axesOf(figure)) {
        if (now.ranges[name] && !mapAxes.includes(name.replace("axis", ""))) Object.assign(axis, { range: [...(now.ranges[name] = holding(name, axis, framed, now.ranges[name]))], autorange: false });
      }
      const grey = getComputedStyle(plot).getPropertyValue("--muted");
      const isPinned = figure.data.some(({ name }) => name === "Before");
      const ghosts = isPinned || maps.length ? [] : now.start.data.flatMap((trace) => ghostOf(trace, grey)).slice(0, MOST_GHOSTS);
      const own = figure.data.map(steadied);
      if (!maps.length) figure.layout.showlegend ??= own.length > 1;
      const still = own.map((trace) => Object.entries(trace).map(([name, value]) => ((trace.type === "heatmap" ? name === "z" : MOVED.includes(name)) ? name : value)));
      const marks = maps.length ? { shapes: inLegend(figure), annotations: null } : {};
      const outline = JSON.stringify([still, { ...figure.layout, meta: null, ...marks }]);
      const canMove = outline === now.outline;
      now.outline = outline;
      figure.data = [...own, ...ghosts];
      if (!canMove) return false;
      if (maps.length) return fishdash.marks.draw(plot, figure.layout) && fishdash.moving.move(plot, own);
      if (fishdash.moving.move(plot, own)) return true;
      if (!own.every(({ type }) => type === "scatter" || type === "bar")) return false;
      const data = own.map((trace) => Object.fromEntries(MOVED.filter((name) => name in trace).map((name) => [name, trace[name]])));
      Plotly.animate(plot, { data, traces: own.map((_, index) => index) }, AT_ONCE).catch(() => undefined);
      return true;
    },
  };
})();
