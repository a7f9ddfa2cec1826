// The import step: choosing files, and the dialog in which their reading is checked and changed.
// ui/importing.py describes what to show, and import-preview.js draws it.
// Nothing is replaced until Import is pressed.
"use strict";

fishdash.importing = (() => {
  const { make } = fishdash.elements;
  const { LARGE_BYTES, fromFolder, loose, packed } = fishdash.importFiles;
  // A browser takes letters typed in a list as one word until they pause for a second.
  const TYPING_MS = 1000;
  let typedAt = -Infinity;
  // The upload on show, as last sent.
  /** @type {Message | undefined} */
  let current;
  /** @type {ImportPreview | undefined} */
  let shown;
  // While the user points at cells, this takes the place of Import.
  /** @type {(() => void) | undefined} */
  let useBlock;
  const given = () => /** @type {ImportChoices} */ (current?.choices ?? {});

  /** Drop what belonged to the last upload. */
  function startAfresh() {
    fishdash.importChoices.clear();
    fishdash.importPreview.clear();
    shown = useBlock = undefined;
  }

  const title = make("h2", { id: "import-title", tabIndex: -1 });
  const status = make("p", { className: "import-status", role: "status" });
  const body = make("div", { className: "import-body" });
  const cancel = make("button", { type: "button", onclick: () => (useBlock ? back() : dialog.close()) }, "Cancel");
  const accept = make("button", { type: "button", className: "main", onclick: () => (useBlock ?? replace)() }, "Import");
  const bar = make("progress", { max: 1, hidden: true, ariaLabel: "Reading the rows" });
  const add = fishdash.importPreview.link("Add a file", () => another.click());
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
    fishdash.importChoices.remember(given(), shown?.parts ?? []);
    current = { ...current, preview: false };
    fishdash.live.request(current);
    if (current.large) wait();
    else dialog.close();
  }

  /**
   * @param {string} sheet
   * @param {string} block Empty for the whole sheet.
   */
  function chooseBlock(sheet, block) {
    request({ ...current, pointing: "", choices: fishdash.importChoices.withBlock(given(), shown?.parts ?? [], sheet, block) });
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
  /** @type {ImportHandlers} */
  const handlers = {
    choose: (choice, value) => request({ ...current, choices: fishdash.importChoices.withChoice(given(), choice, value) }),
    pointAt: (sheet) => request({ ...current, pointing: sheet }),
    forget: () => request({ ...current, choices: fishdash.importChoices.withoutRecalled(given()) }),
  };

  /** @param {ImportPreview} preview */
  function show(preview) {
    const { ready, parts, understood } = preview;
    const choices = fishdash.importChoices.withRecalled(given(), parts) ?? fishdash.importChoices.withEarlier(given(), parts);
    if (choices) {
      request({ ...current, choices });
      return;
    }
    const wasPointing = Boolean(useBlock);
    [shown, useBlock] = [preview, undefined];
    const place = /** @type {HTMLElement | null} */ (document.activeElement)?.dataset?.place;
    const placed = () => [...body.querySelectorAll("[data-place]")].map((each) => /** @type {HTMLElement} */ (each));
    const scrolled = new Map(placed().map((each) => [each.dataset.place, each.scrollLeft]));
    const isNew = !dialog.open || wasPointing || !body.childElementCount;
    body.replaceChildren(...fishdash.importPreview.draw(preview, given(), fishdash.importChoices.recalled(), handlers));
    ending.replaceChildren(understood ? fishdash.importPictures.understood(understood) : "");
    [cancel.textContent, accept.textContent, add.hidden] = ["Cancel", "Import", false];

    const open = body.querySelector(".open");
    body.querySelector(".problems")?.classList.toggle("asking", Boolean(open));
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
   * @param {ImportChosen} chosen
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
