// The import step: choosing files, and the dialog in which their reading is checked and changed.
// ui/importing.py describes what to show. Nothing is replaced until Import is pressed.
"use strict";

fishdash.importing = (() => {
  const { make } = fishdash.elements;
  const MOST_OPEN = 2;
  // A file this large is deflated for its journey, and its reading shows progress.
  const LARGE_BYTES = 300_000;
  // A browser takes letters typed in a list as one word until they pause for a second.
  const TYPING_MS = 1000;
  let typedAt = -Infinity;
  /** @type {Record<string, string>} */
  const FLAGS = { role: "Role", unit: "Unit", year: "First year", species: "Species" };
  // The upload on show, as last sent.
  /** @type {Message | undefined} */
  let current;
  // The parts that the user has folded or unfolded.
  /** @type {Map<string, boolean>} */
  const unfolded = new Map();
  // The parts' names in the order first shown, so that none moves when its role changes.
  /** @type {Set<string>} */
  const order = new Set();
  // Each part's kind by its headings as first read, and the parts that were given kept choices.
  /** @type {Map<string, string>} */
  const kinds = new Map();
  /** @type {Set<string>} */
  const recalled = new Set();
  /** @type {ImportPreview | undefined} */
  let shown;
  // While the user points at cells, this takes the place of Import.
  /** @type {(() => void) | undefined} */
  let useBlock;
  const given = () => /** @type {ImportChoices} */ (current?.choices ?? {});
  const button = (/** @type {string} */ text, /** @type {() => void} */ onclick) => make("button", { type: "button", className: "import-link", onclick }, text);

  /** Drop what belonged to the last upload. */
  function startAfresh() {
    for (const kept of [unfolded, order, kinds, recalled]) kept.clear();
    shown = useBlock = undefined;
  }

  const title = make("h2", { id: "import-title", tabIndex: -1 });
  const status = make("p", { className: "import-status", role: "status" });
  const body = make("div", { className: "import-body" });
  const cancel = make("button", { type: "button", onclick: () => (useBlock ? back() : dialog.close()) }, "Cancel");
  const accept = make("button", { type: "button", className: "main", onclick: () => (useBlock ?? replace)() }, "Import");
  const bar = make("progress", { max: 1, hidden: true, ariaLabel: "Reading the rows" });
  const add = button("Add a file", () => another.click());
  const ending = make("div");
  const footer = make("div", { className: "import-foot" }, status, bar, cancel, accept);
  const dialog = make("dialog", { className: "import" }, make("div", { className: "import-top" }, title, add), body, ending, footer);
  dialog.setAttribute("aria-labelledby", title.id);
  dialog.addEventListener("close", () => dialog.open || (current = undefined));
  dialog.addEventListener("cancel", (event) => {
    if (!useBlock) return;
    event.preventDefault();
    back();
  });
  // The page's shortcuts, such as Undo, would change what the preview was made for.
  dialog.addEventListener("keydown", (event) => {
    event.stopPropagation();
    typedAt = event.key.length === 1 && event.target instanceof HTMLSelectElement ? performance.now() : -Infinity;
  });
  const picker = make("input", { type: "file", hidden: true, multiple: true });
  const another = make("input", { type: "file", hidden: true, multiple: true });
  document.body.append(dialog, picker, another);

  /** @param {Message} upload */
  function request(upload) {
    current = { pointing: "", ...upload, preview: true };
    wait();
    fishdash.live.request(current);
  }

  /** A large upload has its dialog from the start, to show how far it has got. */
  function wait() {
    accept.ariaDisabled = "true";
    status.textContent = "Reading…";
    bar.hidden = !current?.large;
    bar.removeAttribute("value");
    if (dialog.open || !current?.large) return;
    startAfresh();
    title.textContent = `Import ${current.name}`;
    body.replaceChildren();
    ending.replaceChildren();
    dialog.showModal();
  }

  /** Have the server read the files once more, and keep the result. */
  function replace() {
    if (!current || accept.ariaDisabled === "true") return;
    fishdash.remembered.keep(shown?.parts ?? [], kinds, given());
    current = { ...current, preview: false };
    fishdash.live.request(current);
    if (current.large) wait();
    else dialog.close();
  }

  /**
   * A new role drops the unit that went with the old one, and the choices for its columns.
   * @param {ImportChoice} choice
   * @param {string} value
   */
  function choose({ flag, key }, value) {
    const choices = flag === "role" ? choicesWithout(key) : structuredClone(given());
    choices[flag] = { ...choices[flag], [key]: value };
    request({ ...current, choices });
  }

  /**
   * The choices, less the roles, units and years of these parts or columns and of all within them.
   * @param {string[]} keys
   * @returns {ImportChoices}
   */
  function choicesWithout(...keys) {
    const choices = structuredClone(given());
    for (const said of [choices.role, choices.unit, choices.year]) {
      for (const name in said) if (keys.some((key) => name === key || name.startsWith(`${key}#`))) delete said[name];
    }
    return choices;
  }

  /**
   * Another block is another table, so what was said of the last one is dropped.
   * @param {string} sheet
   * @param {string} block Empty for the whole sheet.
   */
  function chooseBlock(sheet, block) {
    const names = (shown?.parts ?? []).filter((part) => part.sheet === sheet).map(({ name }) => name);
    const choices = choicesWithout(...names);
    for (const name of names) for (const kept of [kinds, recalled]) kept.delete(name);
    choices.cells = { ...choices.cells, [sheet]: block };
    request({ ...current, pointing: "", choices });
  }

  /** @param {ImportSheet} sheet */
  function showSheet(sheet) {
    const use = (useBlock = () => chooseBlock(sheet.name, view.block()));
    const view = fishdash.pointing.view(sheet, given().cells?.[sheet.name] ?? "", use);
    title.textContent = `Choose the cells of ${sheet.name}`;
    body.replaceChildren(...view.parts);
    ending.replaceChildren();
    [cancel.textContent, accept.textContent, accept.ariaDisabled] = ["Back", "Use these cells", "false"];
    status.textContent = "Only these cells will be read. With none chosen, all are.";
    add.hidden = bar.hidden = true;
    view.grid.focus();
  }

  const back = () => request({ ...current, pointing: "" });
  const pointAt = (/** @type {string} */ sheet) => request({ ...current, pointing: sheet });

  /**
   * Give each new part the choices that were kept for its headings, and say whether any had some.
   * @param {ImportPart[]} parts
   * @returns {boolean}
   */
  function recall(parts) {
    const fresh = parts.filter((part) => !kinds.has(part.name) && fishdash.remembered.kindOf(part));
    for (const part of fresh) kinds.set(part.name, fishdash.remembered.kindOf(part));
    const choices = structuredClone(given());
    for (const { name } of fresh) {
      // What the user has said of this upload comes first.
      if (choices.role?.[name]) continue;
      for (const [flag, key, value] of fishdash.remembered.recall(name, kinds)) {
        choices[flag] = { [key]: value, ...choices[flag] };
        recalled.add(name);
      }
    }
    const isChanged = fresh.some(({ name }) => recalled.has(name));
    if (isChanged) request({ ...current, choices });
    return isChanged;
  }

  /** Read the upload again without the kept choices, which this browser then no longer has. */
  function forget() {
    fishdash.remembered.forget([...recalled].map((name) => kinds.get(name) ?? ""));
    const choices = { ...choicesWithout(...recalled), species: {} };
    recalled.clear();
    request({ ...current, choices });
  }

  /**
   * @param {ImportChoice} choice
   * @param {string} subject
   * @returns {HTMLSelectElement}
   */
  function select(choice, subject) {
    const { flag, key, options, value } = choice;
    const open = value ? [] : [make("option", { value: "", disabled: true }, `${FLAGS[flag]}?`)];
    const listed = options.map(([each, text]) => make("option", { value: each }, text));
    const state = value ? (value === "unused" ? "idle" : "") : "open";
    const box = make("select", { ariaLabel: `${FLAGS[flag]} of ${subject}`, className: `${flag} ${state}` }, ...open, ...listed);
    box.value = value;
    box.dataset.place = `${flag} ${key}`;
    box.addEventListener("change", () => choose(choice, box.value));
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
    return [frame, make("p", { className: "caption" }, more.length ? `and ${more.join(" and ")}` : "")];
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
      return make("button", { type: "button", onclick: () => choose(about[0], answer) }, text);
    });
    return make("div", { className: "import-question" }, make("p", {}, question), ...answers);
  }

  /**
   * @param {ImportPart} part
   * @param {boolean} roomy Whether there is room for its cells, if it is used.
   * @returns {HTMLElement}
   */
  function section({ name, unused, remark, questions, choices, cells, sheet }, roomy) {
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
    const shape = isOpen && !unused ? choices.find(fishdash.importPictures.isShape) : undefined;
    const pictures = shape ? fishdash.importPictures.shapes(shape, name, (value) => choose(shape, value)) : "";
    const lists = choices.filter((choice) => choice !== shape).map((choice) => select(choice, name));
    const boxes = make("div", { className: "import-choices" }, ...lists);
    const block = given().cells?.[sheet];
    const point = button(block ? `Cells ${block.toUpperCase()}` : "Choose cells", () => pointAt(sheet));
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

  /** @param {ImportPreview} preview */
  function show(preview) {
    const { ready, notes, problems, parts, codes, understood } = preview;
    if (recall(parts)) return;
    const wasPointing = Boolean(useBlock);
    [shown, useBlock] = [preview, undefined];
    const place = /** @type {HTMLElement | null} */ (document.activeElement)?.dataset?.place;
    const placed = () => [...body.querySelectorAll("[data-place]")].map((each) => /** @type {HTMLElement} */ (each));
    const scrolled = new Map(placed().map((each) => [each.dataset.place, each.scrollLeft]));
    const isNew = !dialog.open || wasPointing || !body.childElementCount;
    const few = parts.filter(({ unused }) => !unused).length <= MOST_OPEN;
    // A question that is about several parts is asked once, above the first.
    const asked = new Set();
    for (const { name } of parts) order.add(name);
    const sections = [...order].flatMap((name) => parts.filter((part) => part.name === name)).map((part, k) => {
      const questions = part.questions.filter((question) => !asked.has(question) && asked.add(question));
      return section({ ...part, questions }, few || !k);
    });
    const checks = notes.filter((note) => note.startsWith("Check")).map((note) => make("p", { className: "import-question" }, note));
    const said = notes.filter((note) => !note.startsWith("Check")).map((note) => make("li", {}, note));
    const summary = said.length ? [fold(":notes", "How it was read", !understood?.bars.length, make("ul", { className: "import-notes" }, ...said))] : [];
    const kept = `Your earlier choices for these headings are applied to ${[...recalled].join(" and ")}. `;
    const memory = recalled.size ? [make("p", { className: "import-recalled" }, kept, button("Forget them", forget))] : [];
    const faults = problems.map((problem) => make("p", {}, problem));
    const sheet = (parts.find(({ unused }) => !unused) ?? parts[0])?.sheet;
    if (faults.length && sheet) faults.push(make("p", {}, "Is the table only a part of the sheet? ", button("Point at its cells", () => pointAt(sheet))));
    const alert = make("div", { className: "problems", role: "alert" }, ...faults);
    body.replaceChildren(alert, ...memory, ...checks, ...sections, ...(codes.length ? [speciesCodes(codes)] : []), ...summary);
    ending.replaceChildren(understood ? fishdash.importPictures.understood(understood) : "");
    [cancel.textContent, accept.textContent, add.hidden] = ["Cancel", "Import", false];

    const open = body.querySelector(".open");
    alert.classList.toggle("asking", Boolean(open));
    title.textContent = `Import ${current?.name}`;
    accept.ariaDisabled = String(!ready);
    bar.hidden = true;
    const hindrance = open ? "Answer what is marked to go on." : "Change a role or unit, or mend the file.";
    status.textContent = ready ? "Nothing is replaced until you press Import." : `${hindrance} Your work is unchanged.`;
    for (const each of placed()) each.scrollLeft = scrolled.get(each.dataset.place) ?? 0;
    if (!dialog.open) dialog.showModal();
    const first = /** @type {HTMLElement} */ (ready ? accept : (open ?? title));
    if (isNew || !dialog.contains(document.activeElement)) (placed().find((each) => !isNew && each.dataset.place === place) ?? first).focus();
  }

  /**
   * Showing makes each list anew, which would cut short a word that is being typed in one.
   * @param {Message | undefined} upload
   * @param {ImportPreview} preview
   */
  function showAfterTyping(upload, preview) {
    const wait = typedAt + TYPING_MS - performance.now();
    if (wait > 0) setTimeout(showAfterTyping, wait, upload, preview);
    else if (upload === current) show(preview);
  }

  /**
   * Of a folder, the smallest files that may be tables are taken, up to the limits.
   * @param {File[]} files
   * @returns {{files: File[], unopened: string[], name: string}}
   */
  function fromFolder(files) {
    const { noTable, mostFiles, largestTable } = fishdash.settings;
    const path = (/** @type {File} */ file) => file.webkitRelativePath.split("/");
    const tables = files.filter((file) => path(file).length === 2 && !new RegExp(noTable, "i").test(file.name));
    let room = largestTable;
    const taken = new Set(tables.sort((a, b) => a.size - b.size).slice(0, mostFiles).filter(({ size }) => (room -= size) >= 0));
    const unopened = [...new Set(files.filter((file) => !taken.has(file)).map((file) => path(file)[1]))].sort();
    return { files: [...taken].sort((a, b) => a.name.localeCompare(b.name)), unopened, name: path(files[0])[0] };
  }

  /**
   * @param {File[]} files
   * @returns {{files: File[], unopened: string[], name: string}}
   */
  const loose = (files) => ({ files, unopened: [], name: files.length > 1 ? `${files.length} files` : files[0].name });

  /**
   * @param {File} file
   * @returns {Promise<Message>}
   */
  async function packed(file) {
    const deflated = file.size > LARGE_BYTES && "CompressionStream" in window;
    const content = deflated ? await new Response(file.stream().pipeThrough(new CompressionStream("deflate"))).blob() : file;
    return { ...(await fishdash.share.inBase64(new File([content], file.name), Infinity)), deflated };
  }

  /**
   * @param {{files: File[], unopened: string[], name: string}} chosen
   * @param {string | undefined} part
   * @param {Message} more
   */
  async function send({ files, unopened, name }, part, more = {}) {
    const [size, { largestTable }] = [files.reduce((total, file) => total + file.size, 0), fishdash.settings];
    try {
      if (size > largestTable) throw new Error(`${files.length > 1 ? "Together they are" : "The file is"} larger than the limit of ${largestTable / 1e6} MB.`);
      const upload = (current = { name, unopened, part, large: size > LARGE_BYTES, ...more });
      wait();
      const tables = await Promise.all(files.map(packed));
      if (current === upload) request({ ...upload, tables });
    } catch (error) {
      dialog.close();
      fishdash.notify("action", `Could not read ${name}`, [/** @type {Error} */ (error).message, "Your work is unchanged."], true);
    }
  }

  picker.addEventListener("change", async () => {
    const picked = [...(picker.files ?? [])];
    if (picked.length) await send(picker.webkitdirectory ? fromFolder(picked) : loose(picked), picker.dataset.part);
    picker.value = "";
  });

  // A file with the name of one that is there takes its place.
  another.addEventListener("change", async () => {
    const [upload, picked] = [current, [...(another.files ?? [])]];
    const added = await Promise.all(picked.filter(({ size }) => size <= fishdash.settings.largestTable).map(packed));
    another.value = "";
    if (!picked.length || !upload || upload !== current) return;
    if (added.length < picked.length) {
      status.textContent = `That file is larger than the limit of ${fishdash.settings.largestTable / 1e6} MB, so it is not added.`;
      return;
    }
    const before = /** @type {Message[]} */ (upload.tables).filter(({ name }) => !added.some((each) => each.name === name));
    const tables = [...before, ...added];
    const large = upload.large || picked.some(({ size }) => size > LARGE_BYTES);
    request({ ...upload, tables, large, name: tables.length > 1 ? `${tables.length} files` : upload.name });
  });

  // A box that is marked for pasting takes a whole table, as a file would bring it.
  document.addEventListener("paste", (event) => {
    const [part, text] = [/** @type {HTMLElement} */ (event.target).dataset?.paste, event.clipboardData?.getData("text/plain")];
    if (!part || !text) return;
    event.preventDefault();
    const decimal = (0.5).toLocaleString().includes(",") ? "," : ".";
    send(loose([new File([text], "Pasted table")]), part, { decimal });
  });

  fishdash.actions.upload = ({ part = "", folder }) => {
    picker.dataset.part = part;
    picker.webkitdirectory = Boolean(folder);
    picker.click();
  };

  return {
    open: (files) => send(loose(files), ""),

    progress(done) {
      bar.value = done;
    },

    receive(action, { preview, tables, sheet }) {
      // A whole table that was pasted comes back as a file.
      if (tables) current = { tables, name: "the pasted table", part: action.part, decimal: action.decimal };
      else if (action !== current) return;
      // A reply to choices that were recalled comes before the dialog has opened.
      if (!dialog.open && !current?.choices) startAfresh();
      if (sheet) showSheet(/** @type {ImportSheet} */ (sheet));
      else if (preview) showAfterTyping(current, /** @type {ImportPreview} */ (preview));
      else dialog.close();
    },
  };
})();
