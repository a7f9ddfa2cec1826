// The import dialog's drawings: the shapes that a survey's table can have, and what was understood.
"use strict";

fishdash.importPictures = (() => {
  const { make } = fishdash.elements;
  /**
   * Each shape's short name, and a tiny table of that shape, whose first row is its headings.
   * @type {Record<string, [string, string]>}
   */
  const SHAPES = {
    fish: ["A row for each fish", "mm g|312 260|455 870|298 231"],
    across: ["Several in a row", "mm mm mm|312 455 298|340 401 276|388 · ·"],
    tally: ["A tally", "mm fish|200 12|250 40|300 27"],
    key: ["An age-length key", "mm 1 2 3|200 9 1 ·|250 2 7 1|300 · 3 6"],
    aged: ["Aged fish", "mm age|212 1|305 2|418 4"],
    lengths: ["Columns of lengths", "2023 2024|312 287|455 390|298 ·"],
    effort: ["Nets or runs", "net hours|A 12|B 24|C 12"],
  };

  /**
   * @param {string} cells
   * @returns {HTMLElement}
   */
  function picture(cells) {
    const rows = cells.split("|").map((row) => row.split(" "));
    const texts = rows.flatMap((row, k) => row.map((text) => make("span", { className: k ? "" : "heading" }, text)));
    const table = make("span", { className: "import-picture", ariaHidden: "true" }, ...texts);
    table.style.gridTemplateColumns = `repeat(${rows[0].length}, auto)`;
    return table;
  }

  return {
    isShape: ({ flag, options }) => flag === "role" && options.some(([value]) => value === "tally"),

    shapes({ key, options, value }, subject, choose) {
      const cards = options.map(([each, text]) => {
        const [name, cells] = SHAPES[each] ?? [text, ""];
        const radio = make("input", { type: "radio", name: `shape ${key}`, value: each, checked: each === value, onchange: () => choose(each) });
        if (each === (value || options[0][0])) radio.dataset.place = `role ${key}`;
        // The dialog is made anew after a choice, and gives the focus back by this place.
        radio.addEventListener("focus", () => (radio.dataset.place = `role ${key}`));
        if (!value) radio.className = "open";
        return make("label", { title: text }, radio, cells ? picture(cells) : "", make("span", {}, name));
      });
      const label = make("p", {}, "Which shape does this table have?");
      return make("div", { className: `import-shapes${value ? "" : " asking"}`, role: "radiogroup", ariaLabel: `Shape of ${subject}` }, label, ...cards);
    },

    understood({ sentence, bars, caption }) {
      const box = make("div", { className: "import-understood" }, make("p", { role: "status" }, sentence));
      if (!bars.length) return box;
      const tallest = Math.max(...bars.map(([, height]) => height)) || 1;
      const named = bars.map(([label, height]) => `${label}: ${height.toLocaleString("en", { maximumFractionDigits: 1 })}`);
      const drawn = bars.map(([, height], k) => {
        const bar = make("span", { title: named[k] });
        bar.style.height = height ? `max(1px, ${(100 * height) / tallest}%)` : "0";
        return bar;
      });
      const chart = make("div", { className: "bars", role: "img", ariaLabel: `${caption}. ${named.join("; ")}` }, ...drawn);
      const axis = [bars[0][0], caption, bars.length > 1 ? bars[bars.length - 1][0] : ""].map((text) => make("span", {}, text));
      box.append(make("figure", {}, chart, make("figcaption", {}, ...axis)));
      return box;
    },
  };
})();
