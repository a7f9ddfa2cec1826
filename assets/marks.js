// In a drag, draws a map's bands, rules and labels in place of Plotly's, which are slow to move.
// The style sheet hides Plotly's own for as long as these are there.
"use strict";

fishdash.marks = (() => {
  const PAD_PX = 2;
  /** @type {Record<string, string>} */
  const DASHES = { dash: "9 9", dot: "3 3" };
  const BOLD = /^<b>([^<&]*)<\/b>$/;

  /**
   * @param {string} tag
   * @param {Props} attributes
   * @returns {SVGElement}
   */
  function svg(tag, attributes) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    return element;
  }

  /**
   * A place in pixels. It is NaN unless x is a value and y a share of a height.
   * @param {Plot} plot
   * @param {Props} mark
   * @param {unknown} x
   * @param {unknown} y
   * @returns {number[]}
   */
  function placeOf(plot, { xref, yref }, x, y) {
    const [across, up] = fishdash.moving.axesOf(plot, { yaxis: yref === "paper" ? "y" : String(yref).replace(" domain", "") });
    if (xref || across?.type !== "linear" || !up || !/paper|domain/.test(String(yref))) return [NaN, NaN];
    const [bottom, top] = up.domain;
    const share = yref === "paper" ? (Number(y) - bottom) / (top - bottom) : Number(y);
    return [across._offset + across.d2p(Number(x)), up._offset + (1 - share) * up._length];
  }

  /**
   * @param {Plot} plot
   * @param {Props} shape
   * @returns {SVGElement | undefined}
   */
  function shapeOf(plot, shape) {
    const [[x0, y0], [x1, y1]] = [placeOf(plot, shape, shape.x0, shape.y0), placeOf(plot, shape, shape.x1, shape.y1)];
    const { color = "none", width = 0, dash } = /** @type {Props} */ (shape.line ?? {});
    const d = { rect: `M${x0},${y0}H${x1}V${y1}H${x0}Z`, line: `M${x0},${y0}L${x1},${y1}` }[String(shape.type)];
    const look = { fill: shape.fillcolor ?? "none", stroke: color, "stroke-width": width, "stroke-dasharray": DASHES[String(dash)] ?? "none" };
    return d && !d.includes("NaN") && !shape.label ? svg("path", { d, ...look }) : undefined;
  }

  /**
   * @param {Plot} plot
   * @param {Props} label
   * @returns {SVGElement | undefined}
   */
  function labelOf(plot, label) {
    const [x, y] = placeOf(plot, label, label.x, label.y);
    const [{ color, size }, text] = [/** @type {{color: string, size: number}} */ (label.font), String(label.text).replace(BOLD, "$1")];
    if (Number.isNaN(x + y) || label.showarrow || label.yanchor === "top" || /[<&]/.test(text)) return undefined;
    const side = { left: 1, right: -1 }[String(label.xanchor)] ?? 0;
    const place = { x: x + PAD_PX * side, y: y + (label.yanchor === "bottom" ? -PAD_PX - size / 4 : size / 3), "text-anchor": ["end", "middle", "start"][side + 1] };
    const halo = { stroke: label.bgcolor ?? "none", "stroke-width": 2 * PAD_PX, "paint-order": "stroke" };
    const element = svg("text", { ...place, ...halo, fill: color, "font-size": size, "font-weight": BOLD.test(String(label.text)) ? "bold" : "normal" });
    element.textContent = text;
    return element;
  }

  /** @param {Plot} plot */
  function clear(plot) {
    for (const each of plot.querySelectorAll(".own-marks")) each.remove();
    plot.classList.remove("with-own-marks");
  }

  return {
    clear,

    draw(plot, layout) {
      const [shapes, annotations] = [layout.shapes, layout.annotations].map((list) => /** @type {Props[]} */ (list ?? []));
      const below = shapes.filter(({ layer }) => layer === "below").map((each) => shapeOf(plot, each));
      const above = [...shapes.filter(({ layer }) => layer !== "below").map((each) => shapeOf(plot, each)), ...annotations.map((each) => labelOf(plot, each))];
      if ([...below, ...above].includes(undefined)) return false;
      clear(plot);
      for (const [layer, marks] of Object.entries({ below, above })) {
        const group = svg("g", { class: "own-marks" });
        group.append(...marks.filter((each) => each !== undefined));
        plot.querySelector(`.layer-${layer} > .shapelayer`)?.after(group);
      }
      plot.classList.add("with-own-marks");
      Object.assign(plot.layout, { shapes, annotations });
      return true;
    },
  };
})();
