// Links, and opening and saving files.
"use strict";

fishdash.share = (() => {
  const PREFIX = "#s=";
  const KEEP_MS = 250;
  const STALE = "It holds the last good scenario, without the entries marked in red.";
  let keptAt = -Infinity;
  let timer;

  function writeAddress() {
    keptAt = performance.now();
    history.replaceState(null, "", PREFIX + fishdash.draft.state().link);
    fishdash.draft.state().address = location.hash;
    fishdash.draft.store();
  }

  async function requestFile(what) {
    const { good, now } = fishdash.draft.state();
    try {
      const response = await fishdash.post("download", { scenario: { ...good, view: now.view }, ...what });
      if (!response.headers.has("X-File-Name")) throw new Error((await response.json()).failure);
      const name = decodeURIComponent(response.headers.get("X-File-Name"));
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
      if (fishdash.live.isStale()) fishdash.notify("save", `Saved ${name}`, [STALE], true);
    } catch (error) {
      fishdash.notify("save", "Could not make the file", [error.message], true);
    }
  }

  const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  picker.accept = ".json,application/json";
  document.body.append(picker);
  picker.addEventListener("change", () => {
    const [file] = picker.files;
    if (!file) return;
    // One byte past the limit is enough for the server to refuse it.
    const reader = new FileReader();
    reader.onload = () => fishdash.live.request({ file: reader.result.split(",")[1] ?? "", name: file.name });
    reader.onerror = () => fishdash.notify("open", `Could not read ${file.name}`, [reader.error.message], true);
    reader.onloadend = () => (picker.value = "");
    reader.readAsDataURL(file.slice(0, fishdash.settings.largestFile + 1));
  });

  Object.assign(fishdash.actions, {
    open: () => picker.click(),

    async save() {
      await fishdash.live.settled();
      requestFile({});
    },

    async download({ chart, format }) {
      await fishdash.live.settled();
      if (format === "csv") requestFile({ chart });
      else fishdash.charts.savePicture(chart, format);
    },

    async link() {
      await fishdash.live.settled();
      writeAddress();
      const warning = fishdash.live.isStale() ? [STALE] : [];
      try {
        await navigator.clipboard.writeText(location.href);
        fishdash.notify("link", "Link copied", warning);
      } catch {
        const advice = "This browser keeps its clipboard closed. Copy the address at the top.";
        fishdash.notify("link", "The link is in the address bar", [advice, ...warning]);
      }
    },
  });

  const share = {
    // The action that opens the address's link, unless this tab wrote it: then the draft is newer.
    linkToOpen() {
      const { hash } = location;
      const own = hash === fishdash.draft.state().address;
      return hash.length > 1 && !own ? { link: hash.slice(PREFIX.length) } : undefined;
    },

    // Keep the address and the stored draft current. Safari limits how often that may be done.
    keep() {
      clearTimeout(timer);
      if (!fishdash.draft.state().link) return;
      const wait = keptAt + KEEP_MS - performance.now();
      if (wait > 0) timer = setTimeout(writeAddress, wait);
      else writeAddress();
    },
  };

  window.addEventListener("hashchange", () => {
    const action = fishdash.draft.state() && share.linkToOpen();
    if (action) fishdash.live.request(action);
  });

  return share;
})();
