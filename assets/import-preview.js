// The body of the import dialog: each file or sheet with its cells, and the questions about it.
"use strict";

fishdash.importPreview = (() => {
  const { make } = fishdash.elements;
  const MOST_OPEN = 2;
  /** @type {Record<string, string>} */
  const FLAGS = { role: "Role", unit: "Unit", year: "First year", species: "Species" };
  // The parts that the user has folded or unfolded.
  /** @type {Map<string, boolean>} */
  const unfolded = new Map();
  // The parts' names in the order first shown, so that none moves when its role changes.
  /** @type {Set<string>} */
  const order = new Set();
  /** @type {ImportHandlers} */
  let handlers;
  const link = (/** @type {string} */ text, /** @type {() => void} */ onclick) => make("button", { type: "button", className: "import-link", onclick }, text);

  /**
   * @param {ImportChoice} choice
   * @param {string} subject
   * @returns {HTMLSelectElement}
   */
  function select(choice, subject) {
    const { flag, key, options, value } = choice;
    // What a blank or a lone name means is chosen as a unit is, but is not called one.
    const called = flag === "unit" && options.some(([each]) => ["fill_down", "species"].includes(each)) ? "Meaning" : FLAGS[flag];
    const open = value ? [] : [make("option", { value: "", disabled: true }, `${called}?`)];
    const listed = options.map(([each, text]) => make("option", { value: each }, text));
    const state = value ? (value === "unused" ? "idle" : "") : "open";
    const box = make("select", { ariaLabel: `${called} of ${subject}`, className: `${flag} ${state}` }, ...open, ...listed);
    box.value = value;
    box.dataset.place = `${flag} ${key}`;
    box.addEventListener("change", () => handlers.choose(choice, box.value));
    return box;
  }

  /**
   * @param {ImportCells} cells
   * @returns {HTMLTableElement}
   */
  function table({ columns = [], rows = [], headed }) {
    const idle = columns.map(({ choices }) => choices.some(({ value }) => value === "unused"));
    const heads = columns.map(({ name, heading, choices }) => {
      const boxes = choices.map((choice) => select(choice, heading ? `column ${heading}` : `column ${name}`));
      return make("th", { scope: "col" }, make("span", {}, name), ...boxes);
    });
    const lines = rows.map(([name, ...cells], row) => {
      const texts = cells.map((text, at) => make("td", { className: idle[at] ? "idle" : "" }, text));
      return make("tr", { className: headed && !row ? "headings" : "" }, make("th", { scope: "row" }, name), ...texts);
    });
    return make("table", {}, make("thead", {}, make("tr", {}, make("td"), ...heads)), make("tbody", {}, ...lines));
  }

  /**
   * @param {string} name
   * @param {ImportCells} cells
   * @returns {HTMLElement[]}
   */
  function cellsOf(name, cells) {
    const content = cells.lines ? make("pre", {}, cells.lines.join("\n")) : table(cells);
    const frame = make("div", { className: "import-cells", tabIndex: 0, role: "group", ariaLabel: `Cells of ${name}` }, content);
    frame.dataset.place = `cells ${name}`;
    /** @type {[number, string][]} */
    const counts = [[cells.moreRows, "row"], [cells.moreColumns ?? 0, "column"]];
    const more = counts.filter(([count]) => count).map(([count, what]) => `${count.toLocaleString("en")} more ${what}${count > 1 ? "s" : ""}`);
    const sideways = make("span", { hidden: true }, "Scroll sideways for the rest →");
    new ResizeObserver(() => (sideways.hidden = frame.scrollWidth <= frame.clientWidth)).observe(frame);
    const rest = make("span", {}, more.length ? `and ${more.join(" and ")}` : "");
    return [frame, make("p", { className: "caption import-more" }, rest, sideways)];
  }

  /**
   * @param {string} question
   * @param {ImportChoice[]} choices Those that it may be about.
   * @returns {HTMLElement}
   */
  function ask(question, choices) {
    const about = choices.filter((choice) => choice.question === question);
    const answers = (about.length === 1 ? about[0].answers : []).map((answer) => {
      const text = new Map(about[0].options).get(answer) ?? answer;
      return make("button", { type: "button", onclick: () => handlers.choose(about[0], answer) }, text);
    });
    return make("div", { className: "import-question" }, make("p", {}, question), ...answers);
  }

  /**
   * @param {ImportChoice} shape
   * @param {string} name
   * @returns {HTMLElement}
   */
  const shapes = (shape, name) =>
    fishdash.importPictures.shapes(shape, name, (value) => {
      unfolded.set(name, true);
      handlers.choose(shape, value);
    });

  /**
   * @param {ImportPart} part
   * @param {boolean} roomy Whether there is room for its cells, if it is used.
   * @param {string | undefined} block The cells that are chosen in its sheet, such as "B2:E5".
   * @returns {HTMLElement}
   */
  function section({ name, unused, remark, questions, choices, cells, sheet }, roomy, block) {
    const asksOfColumns = cells?.columns?.some((column) => column.choices.some(({ value }) => !value));
    const isOpen = asksOfColumns || (unfolded.get(name) ?? ((roomy && !unused) || questions.length > 0));
    const contents = make("div", { hidden: !isOpen }, ...(cells ? cellsOf(name, cells) : []));
    const toggle = make("button", { type: "button", className: "import-name", disabled: !cells, ariaExpanded: String(isOpen) }, name);
    toggle.dataset.place = `name ${name}`;
    toggle.addEventListener("click", () => {
      contents.hidden = !contents.hidden;
      toggle.ariaExpanded = String(!contents.hidden);
      unfolded.set(name, !contents.hidden);
    });
    const why = make("span", { className: "detail" }, remark || (unused && !choices.length ? "not used" : ""));
    // Once a picture is chosen they all stay, even if that one is "Not used".
    const shape = isOpen && (!unused || unfolded.get(name)) ? choices.find(fishdash.importPictures.isShape) : undefined;
    const pictures = shape ? shapes(shape, name) : "";
    const lists = choices.filter((choice) => choice !== shape).map((choice) => select(choice, name));
    const boxes = make("div", { className: "import-choices" }, ...lists);
    const point = link(block ? `Cells ${block.toUpperCase()}` : "Choose cells", () => handlers.pointAt(sheet));
    point.dataset.place = `block ${name}`;
    point.hidden = !sheet || (unused && !isOpen && !block);
    toggle.addEventListener("click", () => (point.hidden = !sheet));
    const asked = questions.map((question) => ask(question, [...choices, ...(cells?.columns ?? []).flatMap((column) => column.choices)]));
    const head = make("div", { className: "import-head" }, make("h3", {}, toggle), point, why, boxes);
    return make("div", { className: `import-part${unused ? " unused" : ""}` }, ...asked, head, pictures, contents);
  }

  /**
   * @param {string} name
   * @param {string} summary
   * @param {boolean} isOpen Whether it starts unfolded.
   * @param {HTMLElement} content
   * @returns {HTMLElement}
   */
  function fold(name, summary, isOpen, content) {
    const details = make("details", { open: unfolded.get(name) ?? isOpen }, make("summary", {}, summary), content);
    details.addEventListener("toggle", () => unfolded.set(name, details.open));
    return details;
  }

  /**
   * @param {ImportChoice[]} codes
   * @returns {HTMLElement}
   */
  function speciesCodes(codes) {
    const unknown = codes.filter(({ value }) => value === "unknown").length;
    const lists = codes.map((code) => make("label", {}, make("span", {}, code.key), select(code, `code ${code.key}`)));
    const summary = `What the species codes mean${unknown ? ` (${unknown} not known)` : ""}`;
    return fold(":codes", summary, unknown === codes.length && unknown <= 4, make("div", { className: "import-codes" }, ...lists));
  }

  return {
    link,

    clear() {
      unfolded.clear();
      order.clear();
    },

    draw({ notes, problems, parts, codes, understood }, given, recalled, dialogHandlers) {
      handlers = dialogHandlers;
      const few = parts.filter(({ unused }) => !unused).length <= MOST_OPEN;
      // A question that is about several parts is asked once, above the first.
      const asked = new Set();
      for (const { name } of parts) order.add(name);
      const sections = [...order].flatMap((name) => parts.filter((part) => part.name === name)).map((part, k) => {
        const questions = part.questions.filter((question) => !asked.has(question) && asked.add(question));
        return section({ ...part, questions }, few || !k, given.cells?.[part.sheet]);
      });
      const checks = notes.filter((note) => note.startsWith("Check")).map((note) => make("p", { className: "import-question" }, note));
      const said = notes.filter((note) => !note.startsWith("Check")).map((note) => make("li", {}, note));
      const summary = said.length ? [fold(":notes", "How it was read", !understood?.bars.length, make("ul", { className: "import-notes" }, ...said))] : [];
      const kept = `Your earlier choices for these headings are applied to ${recalled.join(" and ")}. `;
      const memory = recalled.length ? [make("p", { className: "import-recalled" }, kept, link("Forget them", handlers.forget))] : [];
      const faults = problems.map((problem) => make("p", {}, problem));
      const sheet = (parts.find(({ unused }) => !unused) ?? parts[0])?.sheet;
      if (faults.length && sheet) faults.push(make("p", {}, "Is the table only a part of the sheet? ", link("Point at its cells", () => handlers.pointAt(sheet))));
      const alert = make("div", { className: "problems", role: "alert" }, ...faults);
      return [alert, ...memory, ...checks, ...sections, ...(codes.length ? [speciesCodes(codes)] : []), ...summary];
    },
  };
})();
