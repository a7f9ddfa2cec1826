// Draws the lake's fish, by size and number, in the year that the clock shows or else the last.
// figures/length/drawing.py gives the numbers. Each fish keeps its place, so a change is easy to see.
"use strict";

/**
 * @typedef {{about: string, lengths: number[], colours: string[], years: number[], fish: number[][],
 *   biomass: number[], psd: (number | null)[], unit: string}} LakeDrawing
 */

fishdash.lake = (() => {
  const USUAL_DRAWN = 200;
  const MOST_DRAWN = 1000;
  const ROOM_FOR_LARGEST = 50;
  const IN_A_DRAG_MS = 130;
  const FAINTEST = 0.08;
  const BODY = new Path2D("M.5 0C.4-.13.2-.19.05-.18L-.08-.26-.14-.14-.3-.04-.5-.17-.45 0-.5.17-.3.04C-.05.23.35.22.5 0Z");
  const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
  /** @type {LakeDrawing | undefined} */
  let lake;
  let [timer, drawnAt] = [0, 0];
  let room = { width: 0, height: 0 };
  // What one drawn fish stood for when this lake was opened.
  let usual = { about: "", each: 1 };

  /**
   * @param {number} least
   * @returns {number}
   */
  function roundUp(least) {
    const power = 10 ** Math.floor(Math.log10(Math.max(least, 1e-6)));
    return power * ([1, 2, 5].find((each) => each * power >= least) ?? 10);
  }

  /**
   * @param {number} value
   * @returns {string}
   */
  const said = (value) => (value >= 1e30 ? "countless" : value >= 1e9 ? value.toExponential(1) : rounded.format(value < 1e-3 ? 0 : value));
  /**
   * @param {number[]} fish
   * @returns {number}
   */
  const total = (fish) => fish.reduce((sum, each) => sum + each, 0);
  /**
   * A number from 0 to 1 that is always the same for one seed.
   * @param {number} seed
   * @returns {number}
   */
  const chance = (seed) => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {LakeDrawing} drawing
   * @param {number[]} counts Of each size, the fish to draw. A part of one is drawn faint.
   */
  function paint(canvas, { lengths, colours }, counts) {
    const [{ width, height }, pen] = [room, canvas.getContext("2d")];
    if (!pen || !width) return;
    const sharp = Math.min(devicePixelRatio, 2);
    const size = { width: Math.round(width * sharp), height: Math.round(height * sharp) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    pen.resetTransform();
    pen.clearRect(0, 0, size.width, size.height);
    const perMm = Math.min(width / 6.5, height / 1.35) / Math.max(...lengths, 1e-9);
    counts.forEach((count, kind) => {
      const size = Math.max(lengths[kind] * perMm, 2.5);
      pen.fillStyle = colours[kind];
      for (let k = 0; k < count - FAINTEST; k++) {
        const x = size / 2 + (width - size) * ((chance(kind + 1) + k * 0.7548777 + 0.25 * chance(k + 31 * kind)) % 1);
        const y = size / 4 + (height - size / 2) * ((chance(kind + 99) + k * 0.5698403 + 0.1 * chance(k * 7 + kind)) % 1);
        pen.globalAlpha = Math.min(count - k, 1);
        pen.setTransform(sharp * size * (chance(k + 17 * kind) < 0.5 ? -1 : 1), 0, 0, sharp * size, sharp * x, sharp * y);
        pen.fill(BODY);
      }
    });
  }

  /** More fish are drawn as the lake fills, until each must stand for more. */
  function draw() {
    const canvas = document.getElementById("lake-drawing");
    if (!lake || !(canvas instanceof HTMLCanvasElement)) return;
    drawnAt = performance.now();
    const now = fishdash.clock.now() ?? Infinity;
    const at = Math.max(lake.years.findLastIndex((year) => year <= now), 0);
    const [fish, psd] = [lake.fish[at], lake.psd[at]];
    const { lengths } = lake;
    const cover = total(fish.map((count, kind) => count * (lengths[kind] / Math.max(...lengths, 1e-9)) ** 2));
    const each = Math.max(usual.each, roundUp(total(fish) / MOST_DRAWN), roundUp(cover / ROOM_FOR_LARGEST));
    paint(canvas, lake, fish.map((count) => count / each));
    const many = total(fish) < 0.5 ? "no fish" : `${said(Math.round(total(fish)))} fish, ${said(lake.biomass[at])}\u00a0${lake.unit}`;
    const state = `Year ${lake.years[at].toLocaleString("en")}: ${many}${psd === null || total(fish) < 0.5 ? "" : `, PSD ${said(Number(psd.toPrecision(3)))}`}`;
    fishdash.show("lake-state", { children: state });
    fishdash.show("lake-caption", { children: `1 drawn = ${said(each)} fish, not counting newborn` });
    canvas.ariaLabel = `The fish in the lake, by size. ${state}.`;
  }

  // Its size is kept, since measuring would lay the page out again in every frame of a drag.
  const resizer = new ResizeObserver(([{ contentRect }]) => ((room = contentRect), draw()));

  return {
    draw,

    show(drawing) {
      lake = /** @type {LakeDrawing} */ (drawing);
      const ends = [lake.fish[0], lake.fish[lake.fish.length - 1]].map(total);
      if (lake.about !== usual.about) usual = { about: lake.about, each: Math.max(roundUp(Math.max(...ends) / USUAL_DRAWN), 1) };
      resizer.observe(/** @type {Element} */ (document.getElementById("lake-drawing")));
      // In a drag the curves come first.
      clearTimeout(timer);
      const wait = fishdash.dragging.isOn() ? drawnAt + IN_A_DRAG_MS - performance.now() : 0;
      if (wait > 0) timer = setTimeout(draw, wait);
      else draw();
    },
  };
})();
