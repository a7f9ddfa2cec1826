// A survey's rows can be megabytes long, which is too much for a draft, its history and
// sessionStorage. So a draft holds only their name. They are kept here, and in IndexedDB for a
// reload, and go once with each request; ui/request.py puts them back in place. After a week
// they are removed, as soon as any page is open.
"use strict";

fishdash.held = (() => {
  const MARK = "held:";
  const KEPT_MS = 7 * 24 * 3600 * 1000;
  const LOOK_MS = 3600 * 1000;
  const LOST = "This browser cannot keep the fish through a reload. Save them as a file first.";
  const EXPIRED = "This browser keeps a survey's fish for a week.";
  /** @type {Map<string, string>} */
  const texts = new Map();
  /** @type {Promise<IDBDatabase> | undefined} */
  let database;
  let hasTold = false;

  /**
   * @template T
   * @param {IDBRequest<T>} request
   * @returns {Promise<T>}
   */
  const answered = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });

  /** @returns {Promise<IDBObjectStore>} */
  async function store() {
    if (!database) {
      const opening = indexedDB.open("fishdash");
      opening.onupgradeneeded = () => opening.result.createObjectStore("rows");
      database = answered(opening);
    }
    return (await database).transaction("rows", "readwrite").objectStore("rows");
  }

  /**
   * A name begins with its time, so that old rows are one range of keys.
   * @param {number} time
   * @returns {string}
   */
  const named = (time) => `${MARK}${String(time).padStart(15, "0")}`;

  /**
   * Rows with a name before this one are too old to keep.
   * @returns {string}
   */
  const oldest = () => named(Math.max(Date.now() - KEPT_MS, fishdash.forgetting.forgottenAt));

  /** Remove the rows that are too old. A browser that forbids IndexedDB has stored none. */
  function expire() {
    for (const name of texts.keys()) if (name < oldest()) texts.delete(name);
    store().then((rows) => rows.delete(IDBKeyRange.upperBound(oldest())), () => undefined);
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  async function keep(name, text) {
    try {
      const rows = await store();
      if (!fishdash.forgetting.isOutdated()) await answered(rows.put(text, name));
    } catch {
      fishdash.notify("held", "The fish are on this page only", [LOST], true);
    }
  }

  /**
   * @param {string} name
   * @returns {Promise<string | undefined>}
   */
  async function recall(name) {
    if (name < oldest()) {
      if (!hasTold) fishdash.notify("held", "The fish have been removed", [EXPIRED]);
      hasTold = true;
      return void expire();
    }
    const text = texts.get(name) ?? (await store().then((rows) => answered(rows.get(name)), () => undefined));
    if (typeof text === "string") texts.set(name, text);
    return text;
  }

  expire();
  setInterval(expire, LOOK_MS);

  return {
    async forget() {
      const rows = await store().catch(() => undefined);
      if (!rows) return;
      rows.clear();
      await new Promise((oncomplete, onabort) => Object.assign(rows.transaction, { oncomplete, onabort }));
    },

    take(reply) {
      for (const values of /** @type {(Message | undefined)[]} */ ([reply.changes, reply.opened])) {
        const text = values?.rows;
        if (!values || typeof text !== "string") continue;
        const name = `${named(Math.max(Date.now(), fishdash.forgetting.forgottenAt))}${Math.random()}`;
        texts.set(name, text);
        values.rows = name;
        keep(name, text);
      }
    },

    async needed(request) {
      const scenarios = /** @type {(Message | undefined)[]} */ ([request.scenario, request.fallback, request.pinned]);
      const names = [...new Set(scenarios.map((each) => `${each?.rows}`))].filter((name) => name.startsWith(MARK));
      return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await recall(name)])));
    },
  };
})();
