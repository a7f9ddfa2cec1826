// A sheet's cells, in which the user points at the block to import: by dragging, by clicking or
// tapping two opposite corners, with the arrow keys and Shift, or by typing its corners.
"use strict";

fishdash.pointing = (() => {
  const { make } = fishdash.elements;
  /** @type {Record<string, [number, number]>} */
  const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-10, 0], PageDown: [10, 0] };
  const HELP = "Drag over the table with its headings, or click or tap two opposite corners. By keyboard, go to one corner with the arrow keys, hold Shift to reach the other, and press Enter.";

  /**
   * @param {ImportSheet} sheet
   * @param {string} block The one that is chosen so far, if any.
   * @param {() => void} use
   * @returns {{parts: HTMLElement[], grid: HTMLElement, block: () => string}}
   */
  function view({ name, columns, rows, moreRows, moreColumns }, block, use) {
    const cells = rows.map((texts, row) => texts.map((text, at) => make("td", { id: `pointed-${row}-${at}`, role: "gridcell" }, text)));
    const lines = cells.map((line, row) => make("tr", {}, make("th", { scope: "row" }, String(row + 1)), ...line));
    const heads = make("tr", {}, make("td"), ...columns.map((letters) => make("th", { scope: "col" }, letters)));
    const grid = make("table", { role: "grid", tabIndex: 0, ariaLabel: `All cells of ${name}`, ariaMultiSelectable: "true" }, make("thead", {}, heads), make("tbody", {}, ...lines));
    const box = make("input", { type: "text", value: block, placeholder: "A1:D5", autocapitalize: "characters", spellcheck: false });
    const size = make("span", { className: "detail", role: "status" });
    const last = [rows.length - 1, columns.length - 1];
    // Two opposite corners, each a row and a column. The keys move the second.
    let [anchor, corner] = [[0, 0], [0, 0]];
    let [awaitsCorner, isDragging, isTouch] = [false, false, false];

    /**
     * Mark the block. One that reaches the last row shown goes on to the end.
     * @returns {string} Its name, such as B2:E5.
     */
    function mark() {
      const [[top, bottom], [left, right]] = [0, 1].map((k) => [anchor[k], corner[k]].sort((a, b) => a - b));
      cells.forEach((line, row) => line.forEach((cell, at) => {
        const state = String(top <= row && row <= bottom && left <= at && at <= right);
        if (cell.ariaSelected !== state) cell.ariaSelected = state;
      }));
      grid.querySelector(".corner")?.classList.remove("corner");
      cells[corner[0]][corner[1]].classList.add("corner");
      grid.setAttribute("aria-activedescendant", cells[corner[0]][corner[1]].id);
      const toTheEnd = moreRows > 0 && bottom === last[0];
      const height = toTheEnd ? `From row ${top + 1} to the end` : `${bottom - top + 1} down`;
      size.textContent = awaitsCorner && !isDragging ? "Now the opposite corner." : `${height}, ${right - left + 1} across`;
      return `${columns[left]}${top + 1}:${columns[right]}${toTheEnd ? "" : bottom + 1}`;
    }

    /**
     * @param {number[]} place
     * @param {boolean} extend Whether the first corner stays where it is.
     */
    function moveTo(place, extend) {
      corner = place.map((index, k) => Math.max(0, Math.min(index, last[k])));
      if (!extend) anchor = corner;
      box.value = mark();
    }

    /** Mark the block that is in the box, if all of it is on show. */
    function markTyped() {
      const found = /^([A-Z]+)(\d*):([A-Z]+)(\d*)$/.exec(box.value.toUpperCase().replace(/[\s$]/g, ""));
      size.textContent = "";
      for (const cell of grid.querySelectorAll("[aria-selected=true]")) cell.ariaSelected = "false";
      if (!found) return;
      const places = [[Number(found[2] || 1) - 1, columns.indexOf(found[1])], [Number(found[4] || rows.length) - 1, columns.indexOf(found[3])]];
      if (!places.every(([row, at]) => cells[row]?.[at])) return;
      [anchor, corner, awaitsCorner] = [places[0], places[1], false];
      mark();
    }

    const placeOf = (/** @type {Event} */ event) => /** @type {HTMLElement} */ (event.target).closest("[role=gridcell]")?.id.split("-").slice(1).map(Number);

    /** @param {MouseEvent} event */
    function press(event) {
      const place = placeOf(event);
      if (!place) return;
      const extend = awaitsCorner || event.shiftKey;
      awaitsCorner = !extend;
      moveTo(place, extend);
    }

    // A finger that moves scrolls the sheet, so only its tap marks a corner.
    grid.addEventListener("pointerdown", (event) => {
      isTouch = event.pointerType !== "mouse";
      if (!isTouch && event.button === 0) press(event);
    });
    grid.addEventListener("click", (event) => isTouch && press(event));
    grid.addEventListener("pointermove", (event) => {
      const place = placeOf(event);
      isDragging = !isTouch && event.buttons === 1;
      if (!isDragging || !place || String(place) === String(corner)) return;
      awaitsCorner = false;
      moveTo(place, true);
    });
    grid.addEventListener("keydown", (event) => {
      const step = STEPS[event.key];
      const far = event.ctrlKey || event.metaKey ? Infinity : 1;
      const ends = { Home: [corner[0], 0], End: [corner[0], last[1]] }[event.key];
      const place = step ? corner.map((index, k) => index + (step[k] && step[k] * far)) : ends;
      if (!place) return;
      event.preventDefault();
      awaitsCorner = false;
      moveTo(place, event.shiftKey);
      cells[corner[0]][corner[1]].scrollIntoView({ block: "nearest", inline: "nearest" });
    });
    box.addEventListener("input", markTyped);
    for (const each of [grid, box]) {
      each.addEventListener("keydown", (event) => {
        if (/** @type {KeyboardEvent} */ (event).key !== "Enter") return;
        event.preventDefault();
        use();
      });
    }
    cells[0][0].classList.add("corner");
    markTyped();

    const below = moreRows ? `${moreRows.toLocaleString("en")} more rows are not shown. A block that reaches the last row here goes on to the end.` : "";
    const beside = moreColumns ? ` To reach the ${moreColumns} columns further right, type the corners.` : "";
    const parts = [
      make("p", { className: "import-help" }, HELP),
      make("div", { className: "import-cells import-sheet" }, grid),
      make("p", { className: "caption", hidden: !below && !beside }, below + beside),
      make("div", { className: "import-block" }, make("label", {}, "Cells ", box), size),
    ];
    return { parts, grid, block: () => box.value.trim() };
  }

  return { view };
})();
