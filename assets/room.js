// Sharing with a room: a link and its QR code, for the scenario on this page or for a lesson.
"use strict";

fishdash.room = (() => {
  const ONLY_HERE =
    "Only this computer can reach that address. Start fishdash with “--host 0.0.0.0”, and type below the address that it prints for the room.";
  const box = () => /** @type {HTMLInputElement} */ (document.getElementById("room-address"));
  /** @type {{title: string, fragment: string} | undefined} */
  let lesson;
  let turn = 0;

  /**
   * Only the host is taken from what was typed, since the page must be this one.
   * @param {string} typed
   * @returns {string}
   */
  function originOf(typed) {
    const text = typed.trim();
    const scheme = text.split("/")[0] === location.host ? location.protocol : "http:";
    try {
      const url = new URL(/^https?:\/\//i.test(text) ? text : `${scheme}//${text}`);
      // A bare number is another way to this same server.
      if (/^[\d.]+\/?$/.test(text)) url.port = location.port;
      return url.origin;
    } catch {
      return "";
    }
  }

  /**
   * @param {string} typed
   */
  async function showCode(typed) {
    const [origin, mine] = [originOf(typed), ++turn];
    const address = origin + (lesson ? fishdash.settings.prefix : location.pathname);
    let [note, reply] = ["That is not an address.", /** @type {Message} */ ({})];
    try {
      if (origin) reply = await (await fishdash.post("qr", { scenario: fishdash.draft.good(), address, fragment: lesson?.fragment })).json();
      if (reply.failure) throw new Error(String(reply.failure));
      const copy = lesson ? `Each student gets the lesson “${lesson.title}”.` : "Each student gets a copy of this scenario to change.";
      if (origin) note = reply.whole ? copy : "This is too large for a QR code, so the code only opens the page. Send the link instead.";
    } catch (error) {
      note = `Could not make the code. ${/** @type {Error} */ (error).message}`;
    }
    if (mine !== turn) return;
    fishdash.show("room-code", { src: reply.picture ?? null, hidden: !reply.picture });
    fishdash.show("room-link", { href: reply.link ?? null });
    fishdash.show("room-warning", { children: /^https?:\/\/(localhost|127\.|\[::1\])/.test(origin) ? ONLY_HERE : null });
    fishdash.show("room-note", { children: note });
  }

  /** @param {{title: string, fragment: string} | undefined} shared */
  function open(shared) {
    lesson = shared;
    // Until the new link comes, the last one must not be offered.
    fishdash.show("room-code", { src: null, hidden: true });
    fishdash.show("room-link", { href: null });
    const origin = String(fishdash.memory.get("room") ?? location.origin);
    dash_clientside.set_props("room-address", { value: origin });
    /** @type {HTMLDialogElement} */ (document.getElementById("room-dialog")).showModal();
    showCode(origin);
  }

  fishdash.actions.room = () => open(undefined);
  fishdash.actions["copy-room-link"] = async () => {
    try {
      await navigator.clipboard.writeText(/** @type {HTMLAnchorElement} */ (document.getElementById("room-link")).href);
      fishdash.show("room-note", { children: "The link is copied." });
    } catch {
      fishdash.show("room-note", { children: "This browser keeps its clipboard closed. Press and hold the link, or right-click it, to copy it." });
    }
  };
  document.addEventListener("input", ({ target }) => {
    if (target !== box()) return;
    fishdash.memory.set("room", originOf(box().value) || null);
    showCode(box().value);
  });

  return { open };
})();
