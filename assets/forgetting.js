// Forget my data, for a shared computer.
//
// A page cannot reach into other tabs, or into the entries behind the Back button. So the time of
// the last forgetting is kept, and each tab and entry that is older drops what it holds.
// This loads before any script reads what the tab has stored.
"use strict";

fishdash.forgetting = (() => {
  const PREFIX = "fishdash:";
  const WHEN = `${PREFIX}forgotten-at`;
  const UNTOLD = `${PREFIX}just-forgotten`;
  const TITLE = "Forget my data?";
  const GOES = [
    "Surveys, with all their fish",
    "Lakes and other entries, on every page, and what Undo and Back would bring back",
    "The columns and units that it remembers from your files",
    "Your own lessons",
    "Your answers to lessons",
  ];
  const STAYS = "Files that you saved and links that you copied still work. Your browser's own History also lists links to your lakes, so clear that too on a shared computer.";
  const FAILED = "This browser would not remove your surveys. Clear this site's data in its settings.";
  const DONE = "fishdash no longer has your surveys, lakes, columns, lessons or answers in this browser.";

  /**
   * Either store may be forbidden, and then holds nothing.
   * @template T
   * @param {"localStorage" | "sessionStorage"} name
   * @param {(storage: Storage) => T} use
   * @returns {T | undefined}
   */
  function within(name, use) {
    try {
      return use(window[name]);
    } catch {
      return undefined;
    }
  }

  const timeIn = (/** @type {"localStorage" | "sessionStorage"} */ name) => Number(within(name, (storage) => storage.getItem(WHEN))) || 0;
  const latest = () => Math.max(timeIn("localStorage"), timeIn("sessionStorage"));
  const tellNext = () => within("sessionStorage", (storage) => storage.setItem(UNTOLD, "yes"));

  /**
   * Another application at the same address keeps what it has stored.
   * @param {Storage} storage
   * @param {number} time
   * @returns {boolean} Whether there was anything to remove.
   */
  function empty(storage, time) {
    const keys = Object.keys(storage).filter((key) => key.startsWith(PREFIX) && key !== WHEN);
    for (const key of keys) storage.removeItem(key);
    storage.setItem(WHEN, String(time));
    return keys.length > 0;
  }

  /** Empty this tab's store, if it is from before a forgetting in another tab. */
  function catchUp() {
    if (timeIn("sessionStorage") < latest() && within("sessionStorage", (storage) => empty(storage, latest()))) tellNext();
  }

  /** An address holds a lake. share.js marks those that it writes, so a link from elsewhere still opens. */
  function dropOldAddress() {
    if (history.state && (history.state.forgottenAt ?? 0) < latest()) history.replaceState(null, "", location.pathname);
  }

  catchUp();
  dropOldAddress();
  const forgottenAt = latest();
  let isForgetting = false;
  const isOutdated = () => isForgetting || forgottenAt < latest();

  /** Loading the page again is the sure way to drop all that its scripts hold. */
  function startAgain() {
    catchUp();
    document.body.hidden = true;
    history.replaceState(null, "", location.pathname);
    location.replace(location.pathname);
  }

  /** The time is stored first, so that from then on no tab stores anything. */
  async function forget() {
    isForgetting = true;
    const time = Math.max(Date.now(), latest() + 1);
    within("localStorage", (storage) => empty(storage, time));
    within("sessionStorage", (storage) => empty(storage, time));
    await fishdash.held.forget().then(tellNext, () => alert(FAILED));
    startAgain();
  }

  fishdash.actions.forget = () => {
    const { make } = fishdash.elements;
    const list = make("ul", {}, ...GOES.map((each) => make("li", {}, each)));
    const opening = make("p", {}, "This removes all that fishdash keeps in this browser, in every tab. It cannot be undone.");
    const body = make("div", { className: "import-body", tabIndex: 0 }, opening, list, make("p", {}, STAYS));
    const cancel = make("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
    const foot = make("div", { className: "import-foot" }, cancel, make("button", { type: "button", className: "main", onclick: forget }, "Forget it all"));
    const dialog = make("dialog", { className: "import question", ariaLabel: TITLE, onclose: () => dialog.remove() }, make("h2", {}, TITLE), body, foot);
    dialog.addEventListener("keydown", (event) => event.stopPropagation());
    document.body.append(dialog);
    dialog.showModal();
    cancel.focus();
  };

  window.addEventListener("popstate", dropOldAddress);
  // The first tells of a change by another tab, and the second of a page that Back has woken.
  for (const type of ["storage", "pageshow"]) window.addEventListener(type, () => forgottenAt < latest() && startAgain());

  return {
    forgottenAt,
    isOutdated,

    store(key, text) {
      if (!isOutdated()) localStorage.setItem(key, text);
    },

    tell() {
      if (!within("sessionStorage", (storage) => storage.getItem(UNTOLD))) return;
      sessionStorage.removeItem(UNTOLD);
      fishdash.notify("forgotten", "Your data has been forgotten", [DONE]);
    },
  };
})();
