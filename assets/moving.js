// Moves a chart's plain lines and dots, and recolours its heat map, by writing their SVG. Plotly checks the
// whole figure again for any change to them, which takes longer than a frame. Anything else is left to Plotly.
"use strict";

/**
 * @typedef {{_fullData?: {uid: string}[], _fullLayout?: Record<string, Scale | undefined>}} Drawn
 */

fishdash.moving = (() => {
  /**
   * @param {Plot} plot
   * @param {Props} trace
   * @returns {(Scale | undefined)[]}
   */
  const axesOf = (plot, trace) => ["x", "y"].map((side) => /** @type {Drawn} */ (plot)._fullLayout?.[`${side}axis${String(trace[`${side}axis`] ?? side).slice(1)}`]);

  /**
   * Each point in pixels, or null for a gap. It is undefined if the trace is not of plain numbers.
   * @param {Plot} plot
   * @param {Props} trace
   * @returns {(string | null)[] | undefined}
   */
  function pixels(plot, trace) {
    const [across, up] = axesOf(plot, trace);
    const { x, y } = trace;
    if (!across?.d2p || !up?.d2p || !Array.isArray(x) || !Array.isArray(y)) return undefined;
    const points = x.map((value, index) => (value === null || y[index] === null ? null : [across.d2p(value), up.d2p(y[index])]));
    return points.every((point) => point?.every(Number.isFinite) ?? true) ? points.map((point) => point?.map((at) => at.toFixed(2)).join() ?? null) : undefined;
  }

  /**
   * What would move one trace, or undefined if only Plotly can.
   * @param {Plot} plot
   * @param {Props} trace
   * @param {number} index
   * @returns {(() => void) | undefined}
   */
  function moveOf(plot, trace, index) {
    const drawn = /** @type {Drawn} */ (plot);
    if (trace.type === "heatmap") return fishdash.recolouring.of(plot, trace, index);
    const isPlain = trace.type === "scatter" && !trace.fill && !trace.text && !trace.error_y && !(/** @type {Props | undefined} */ (trace.line)?.shape);
    const points = isPlain && pixels(plot, trace);
    if (!points) return undefined;
    const group = `.scatterlayer .trace${drawn._fullData?.[index]?.uid}`;
    const [lines, dots] = [".js-line", ".point"].map((kind) => [...plot.querySelectorAll(`${group} ${kind}`)]);
    const [mode, present] = [String(trace.mode), points.filter(Boolean)];
    if ((mode.includes("lines") && present.length && !lines.length) || (mode.includes("markers") && dots.length !== present.length)) return undefined;
    const path = points.map((point, at) => (point ? (points[at - 1] ? "L" : "M") + point : "")).join("");
    return () => {
      lines.forEach((line, at) => line.setAttribute("d", at ? "" : path));
      dots.forEach((dot, at) => dot.setAttribute("transform", `translate(${present[at]})`));
      Object.assign(plot.data[index], { x: trace.x, y: trace.y });
    };
  }

  return {
    axesOf,

    move(plot, traces) {
      const moves = traces.map((trace, index) => moveOf(plot, trace, index));
      if (!moves.every(Boolean)) return false;
      for (const move of moves) move?.();
      return true;
    },
  };
})();
