// Gives a heat map that is already drawn the colours of new values, on the same cells and scale.
"use strict";

fishdash.recolouring = (() => {
  const SHADES = 1024;
  /** @type {Map<string, Uint32Array>} */
  const scales = new Map();

  /**
   * @param {number} width
   * @param {number} height
   * @returns {CanvasRenderingContext2D}
   */
  const penFor = (width, height) => /** @type {CanvasRenderingContext2D} */ (fishdash.elements.make("canvas", { width, height }).getContext("2d", { willReadFrequently: true }));

  /**
   * The scale's colours from lowest to highest, each as one pixel.
   * @param {[number, string][]} stops
   * @returns {Uint32Array}
   */
  function shadesOf(stops) {
    const known = scales.get(`${stops}`);
    if (known) return known;
    const pen = penFor(SHADES, 1);
    const gradient = (pen.fillStyle = pen.createLinearGradient(0, 0, SHADES, 0));
    for (const [at, colour] of stops) gradient.addColorStop(at, colour);
    pen.fillRect(0, 0, SHADES, 1);
    const shades = new Uint32Array(pen.getImageData(0, 0, SHADES, 1).data.buffer);
    scales.set(`${stops}`, shades);
    return shades;
  }

  /**
   * Whether the cells' middles rise in equal steps.
   * @param {unknown} middles
   * @returns {middles is number[]}
   */
  const isEven = (middles) => Array.isArray(middles) && middles[1] > middles[0] && middles.every((each, at) => Math.abs((each - middles[0]) / (middles[1] - middles[0]) - at) < 0.01);

  /**
   * The pixels at which the first cell starts and the last one ends.
   * @param {number[]} middles
   * @param {Scale} axis
   * @returns {number[]}
   */
  const edges = (middles, axis) => [-0.5, middles.length - 0.5].map((at) => axis.d2p(middles[0] + at * (middles[1] - middles[0])));

  return {
    of(plot, trace, index) {
      const { x, y, zmin, zmax, colorscale } = trace;
      const [across, up] = fishdash.moving.axesOf(plot, trace);
      const [image, ...others] = plot.querySelectorAll(".heatmaplayer image");
      const isPlain = !(trace.xgap || trace.ygap || trace.zsmooth || trace.texttemplate || trace.reversescale) && Array.isArray(colorscale);
      if (!isPlain || !image || others.length || across?.type !== "linear" || up?.type !== "linear") return undefined;
      if (typeof zmin !== "number" || typeof zmax !== "number" || !isEven(x) || !isEven(y)) return undefined;
      return () => {
        const [[left, right], [first, last]] = [edges(x, across), edges(y, up)];
        const [shades, pen, picture] = [shadesOf(colorscale), penFor(x.length, y.length), new ImageData(x.length, y.length)];
        const pixels = new Uint32Array(picture.data.buffer);
        /** @type {(number | null)[][]} */ (trace.z).forEach((values, row) =>
          values.forEach((value, column) => {
            const at = (first < last ? row : y.length - 1 - row) * x.length + (left < right ? column : x.length - 1 - column);
            if (value !== null) pixels[at] = shades[Math.min(Math.max(Math.floor((SHADES * (value - zmin)) / (zmax - zmin)), 0), SHADES - 1)];
          }),
        );
        pen.putImageData(picture, 0, 0);
        const box = { x: Math.min(left, right), y: Math.min(first, last), width: Math.abs(right - left), height: Math.abs(last - first) };
        for (const [name, value] of Object.entries({ ...box, style: "image-rendering: pixelated" })) image.setAttribute(name, String(value));
        image.setAttributeNS("http://www.w3.org/1999/xlink", "href", pen.canvas.toDataURL());
        plot.data[index].z = trace.z;
      };
    },
  };
})();
