// Links, and opening and saving files.
"use strict";

fishdash.share = (() => {
  const PREFIX = "#s=";
  const LONGEST_LINK = 1000000;
  const TOO_LONG = "This scenario is too large for a link.";
  const KEEP_MS = 250;
  const STALE = "It holds the last good scenario, without the entries marked in red.";
  const NO_FISH = "It carries the fitted lake, if there is one, but not the fish. To share those, use Save, under More.";
  const SAVED_NO_FISH = "It has the lake that was fitted to your survey, but none of the fish. To keep those, use Save on the survey page too.";
  let keptAt = -Infinity;
  // Each entry of the history is marked, so that Back does not reopen what has been forgotten.
  const { forgottenAt } = fishdash.forgetting;
  let timer;

  function writeAddress() {
    keptAt = performance.now();
    const { link } = fishdash.draft.state();
    history.replaceState({ current: true, forgottenAt }, "", link.length > LONGEST_LINK ? location.pathname : PREFIX + link);
    fishdash.draft.state().address = location.hash;
    fishdash.draft.store();
  }

  // The server cannot draw, so a report comes with figures for the browser to put in.
  async function withPictures({ html, figures }) {
    await fishdash.charts.library();
    for (const [key, figure] of Object.entries(figures)) {
      const picture = await Plotly.toImage(figure, { format: "svg", width: 560, height: 380 });
      html = html.replace(`src="figure:${key}"`, () => `src="${picture}"`);
    }
    return new Blob([html], { type: "text/html" });
  }

  function hand(blob, name) {
    const href = URL.createObjectURL(blob);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  async function requestFile(what) {
    await fishdash.live.settled();
    const [address] = location.href.split("#");
    const request = { scenario: fishdash.draft.good(), job: fishdash.jobs.finished(), address, ...what };
    try {
      const response = await fishdash.post("download", request);
      if (!response.headers.has("X-File-Name")) throw new Error((await response.json()).failure);
      const name = decodeURIComponent(response.headers.get("X-File-Name"));
      const drawn = response.headers.get("Content-Type") === "application/json";
      hand(await (drawn ? withPictures(await response.json()) : response.blob()), name);
      const isStale = fishdash.live.isStale();
      const lacksFish = !what.file && !what.chart && request.scenario.survey;
      const warning = [isStale && STALE, lacksFish && SAVED_NO_FISH].filter(Boolean);
      if (warning.length) fishdash.notify("save", `Saved ${name}`, warning, isStale);
    } catch (error) {
      fishdash.notify("save", "Could not make the file", [error.message], true);
    }
  }

  const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  document.body.append(picker);

  const isTable = ({ name, content }) => /\.(csv|tsv|txt|dat|xlsx?)$/i.test(name) && !atob(content.slice(0, 8)).includes("{");
  const openScenario = ([file], name) => fishdash.live.request({ file: file.content, name });
  let onPicked = openScenario;

  // Ask for a file. `then` is given a list of its name and content, and its name.
  function pick(accept, then) {
    onPicked = then;
    Object.assign(picker, { accept }).click();
  }

  // One byte past the limit is enough for the server to refuse a file.
  const inBase64 = (file, largest = fishdash.settings.largestFile) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve({ name: file.name, content: reader.result.split(";base64,")[1] ?? "" });
      reader.onerror = () => reject(reader.error);
      // WebKit takes an end of Infinity for 0.
      reader.readAsDataURL(file.slice(0, Math.min(largest + 1, file.size)));
    });

  picker.addEventListener("change", async () => {
    const files = [...picker.files];
    if (!files.length) return;
    const { name } = files[0];
    try {
      const start = await inBase64(new File([files[0].slice(0, 6)], name));
      if (onPicked === openScenario && isTable(start)) await fishdash.importing.open(files);
      else onPicked(await Promise.all(files.map((file) => inBase64(file))), name);
    } catch (error) {
      fishdash.notify("action", `Could not read ${name}`, [error.message], true);
    }
    picker.value = "";
  });

  Object.assign(fishdash.actions, {
    open: () => pick(".json,.csv,.tsv,.txt,.dat,.xls,.xlsx", openScenario),
    save: () => requestFile({}),
    file: ({ file }) => requestFile({ file }),

    async download({ chart, format }) {
      if (format === "csv") return requestFile({ chart });
      await fishdash.live.settled();
      fishdash.charts.savePicture(chart, format);
    },

    async link() {
      await fishdash.live.settled();
      writeAddress();
      if (!location.hash) return fishdash.notify("link", TOO_LONG, ["Save it as a file instead."], true);
      const warning = [fishdash.live.isStale() && STALE, fishdash.draft.get(["rows"]) && NO_FISH].filter(Boolean);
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
    pick,
    inBase64,
    hand,

    // The action that opens the address's link, unless this tab wrote it: then the draft is newer.
    // So it is when `arriving` back at a page whose scenario has since been edited on another.
    linkToOpen(arriving) {
      const { hash } = location;
      const { address, touched } = fishdash.draft.state();
      const carried = arriving && fishdash.memory.get("carried");
      if (carried) return fishdash.memory.set("carried", null), { link: carried };
      if (hash.startsWith("#l=")) return void fishdash.lessons.follow(hash.slice(3));
      const own = hash === address || (arriving && touched && history.state?.current);
      return hash.length > 1 && !own ? { link: hash.slice(PREFIX.length) } : undefined;
    },

    // Open a scenario on the page with this path, or else on its model's.
    // With a `trail`, Back reopens what is here now, whatever the draft has become.
    goElsewhere({ model, path, link }, trail = true) {
      const { prefix, homes } = fishdash.settings;
      if (link.length > LONGEST_LINK) return fishdash.notify("action", TOO_LONG, [`Open it on the ${model} page.`], true);
      writeAddress();
      if (trail) history.replaceState({ forgottenAt }, "");
      // A survey's fish stay out of the address, which the browser's History would keep for good.
      const page = prefix + (path ?? homes[model]);
      const isCarried = model === "survey" && page !== location.pathname && fishdash.memory.set("carried", link);
      location.assign(isCarried ? page : page + PREFIX + link);
    },

    // Go to another page, and there change some keys of whatever scenario it has.
    handOver(handed) {
      writeAddress();
      if (fishdash.memory.set("handed", handed)) location.assign(fishdash.settings.prefix + handed.path);
      else fishdash.notify("action", "Could not do that", ["This browser has no room to carry it over."], true);
    },

    takeOver() {
      const { path, changes, notice } = fishdash.memory.get("handed") ?? {};
      if (path !== fishdash.settings.page) return;
      fishdash.memory.set("handed", null);
      fishdash.draft.update({ ...changes, view: { ...fishdash.draft.get(["view"]), ...changes.view } });
      fishdash.notify("handed", notice[0], notice.slice(1));
    },

    // What was open before an example or a file stays behind the Back button.
    leaveTrail() {
      history.replaceState({ forgottenAt }, "");
      history.pushState({ forgottenAt }, "", location.href);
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

  // A page that the browser kept whole behind the Back button may hold an older draft.
  window.addEventListener("pageshow", ({ persisted }) => {
    if (!persisted || !fishdash.draft.state()) return;
    fishdash.draft.start(fishdash.settings.example, true);
    fishdash.refresh();
    fishdash.live.request(share.linkToOpen(true));
  });

  return share;
})();
