// While a slider is dragged, the axes hold still and the starting curves stay in grey. Then only
// the curves and colours need moving, by moving.js or else by Plotly, which is far quicker than drawing afresh.
"use strict";

/**
 * @typedef {{meaning: string, ghosts: Props[], ranges: Record<string, number[]>, outline: string}} Held
 */

fishdash.dragging = (() => {
  const PAUSE_MS = 200;
  const MAP_EVERY_MS = 1500;
  const SPARE_MAP_EVERY_MS = 200;
  const MOST_GHOSTS = 24;
  const HEADROOM = 0.7;
  const MOVED = ["x", "y", "text"];
  const AT_ONCE = { transition: { duration: 0 }, frame: { duration: 0, redraw: false }, mode: "immediate" };
  /** @type {Map<string, Held>} */
  const held = new Map();
  /**
   * Each map as it was drawn before the drag, so that even a drag's first frame need only recolour it.
   * @type {Map<string, Figure>}
   */
  const resting = new Map();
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

  /**
   * All of a figure that only Plotly can change, once its axes are held to these ranges.
   * @param {Figure} figure
   * @param {Record<string, number[]>} ranges
   * @returns {string}
   */
  function heldOutline(figure, ranges) {
    for (const [name, axis] of axesOf(figure)) if (ranges[name]) Object.assign(axis, { range: [...ranges[name]], autorange: false });
    const still = figure.data.map((trace) => Object.entries(trace).map(([name, value]) => ((trace.type === "heatmap" ? name === "z" : MOVED.includes(name)) ? name : value)));
    const marks = isMap(figure) ? { shapes: inLegend(figure), annotations: null } : {};
    return JSON.stringify([still, { ...figure.layout, meta: null, ...marks }]);
  }

  /**
   * A heat map's own axes follow its cells, and are not held.
   * @param {Plot} plot
   * @param {Figure} [map]
   * @returns {Held}
   */
  function hold(plot, map) {
    const start = structuredClone({ data: plot.data, layout: plot.layout });
    const free = start.data.flatMap(({ type, xaxis = "x", yaxis = "y" }) => (type === "heatmap" ? [xaxis, yaxis] : []));
    const axes = axesOf(start).filter(([name]) => !free.includes(name.replace("axis", "")));
    const ranges = Object.fromEntries(axes.flatMap(([name, { range }]) => (range && range[0] < range[1] ? [[name, range]] : [])));
    const grey = getComputedStyle(plot).getPropertyValue("--muted");
    const ghosts = isMap(start) ? [] : start.data.flatMap((trace) => ghostOf(trace, grey)).slice(0, MOST_GHOSTS);
    return { meaning: meaningOf(start), ghosts, ranges, outline: map ? heldOutline(map, ranges) : "" };
  }

  /** A slow reply is no pause. */
  function atPause() {
    if (fishdash.live.busy()) timer = setTimeout(atPause, PAUSE_MS);
    else (paused = true), fishdash.live.request();
  }

  return {
    isOn: () => active,
    shows: (key) => active && asked && charts.some(([each]) => each === key),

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
      const before = resting.get(key);
      resting.delete(key);
      if (!active && isMap(figure)) resting.set(key, structuredClone(figure));
      if (!active || !plot.layout || figure.data.some((trace) => trace.stackgroup)) return false;
      const now = held.get(key) ?? hold(plot, before);
      held.set(key, now);
      if (now.meaning !== meaningOf(figure)) return (now.outline = ""), false;
      const framed = isMap(figure) ? figure.data.map(withoutEnds) : figure.data;
      for (const [name, axis] of axesOf(figure)) if (now.ranges[name]) now.ranges[name] = holding(name, axis, framed, now.ranges[name]);
      const isPinned = figure.data.some(({ name }) => name === "Before");
      const own = (figure.data = figure.data.map(steadied));
      if (!isMap(figure)) figure.layout.showlegend ??= own.length > 1;
      const canMove = now.outline === (now.outline = heldOutline(figure, now.ranges));
      figure.data = [...own, ...(isPinned ? [] : now.ghosts)];
      if (!canMove) return false;
      if (isMap(figure)) return fishdash.marks.draw(plot, figure.layout) && fishdash.moving.move(plot, own);
      if (fishdash.moving.move(plot, own)) return true;
      if (!own.every(({ type }) => type === "scatter" || type === "bar")) return false;
      const data = own.map((trace) => Object.fromEntries(MOVED.filter((name) => name in trace).map((name) => [name, trace[name]])));
      Plotly.animate(plot, { data, traces: own.map((_, index) => index) }, AT_ONCE).catch(() => undefined);
      return true;
    },
  };
})();
