// A teacher's own lessons, which stay in this browser's menu.
"use strict";

fishdash.shelf = (() => {
  const KEY = "fishdash:lessons";

  /** @returns {ShelvedLesson[]} */
  function all() {
    try {
      return JSON.parse(localStorage.getItem(KEY) ?? "[]");
    } catch {
      return [];
    }
  }

  /** @param {ShelvedLesson[]} lessons */
  function store(lessons) {
    try {
      fishdash.forgetting.store(KEY, JSON.stringify(lessons));
    } catch {
      fishdash.notify("shelf", "The lesson cannot stay in the menu", ["This browser has no room for it. Keep its link or its file."], true);
    }
    show();
  }

  /** List them in the dialog, the newest first. Those that share a title are numbered. */
  function show() {
    const { component } = fishdash;
    const lessons = all();
    const entries = lessons.map(({ title: given, link, saved }, at) => {
      const namesakes = lessons.slice(0, at).filter((each) => each.title === given).length;
      const title = namesakes ? `${given} (${namesakes + 1})` : given;
      const when = saved ? `Saved ${new Date(saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}` : "Saved";
      const button = (/** @type {string} */ text, /** @type {string} */ action) =>
        component("Button", { children: text, type: "button", "aria-label": `${text}: ${title}`, "data-action": action, "data-link": link, "data-title": title });
      const words = [component("B", { children: title }), component("Span", { children: `${when} in this browser`, className: "detail" })];
      const start = component("Button", { children: words, type: "button", className: "start", "data-action": "start-lesson", "data-link": link });
      const tools = [button("Share", "share-lesson"), button("Edit", "edit-lesson"), button("File", "lesson-file"), button("Remove", "remove-lesson")];
      return component("Div", { children: [start, ...tools], className: "lesson-entry own" });
    });
    fishdash.show("my-lessons", { children: entries.length ? [component("H3", { children: "Your own" }), ...entries.reverse()] : [] });
  }

  fishdash.actions["remove-lesson"] = ({ link, title }) => confirm(`Remove “${title}” from this browser?`) && store(all().filter((each) => each.link !== link));

  return {
    show,
    keep({ title, link }, replaces) {
      if (link.startsWith(".")) store([...all().filter((each) => each.link !== link && each.link !== replaces), { title, link, saved: Date.now() }]);
    },
  };
})();
