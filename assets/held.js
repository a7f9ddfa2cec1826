// A survey's rows can be megabytes long, which is too much for a draft, its history and
// sessionStorage. So a draft holds only their name. They are kept here, and in IndexedDB for a
// reload, and go once with each request; ui/request.py puts them back in place.
"use strict";

fishdash.held = (() => {
  const MARK = "held:";
  const KEPT_MS = 7 * 24 * 3600 * 1000;
  const LOST = "This browser cannot keep the fish through a reload. Save them as a file first.";
  /** @type {Map<string, string>} */
  const texts = new Map();
  /** @type {Promise<IDBDatabase> | undefined} */
  let database;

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
   * @param {string} name
   * @param {string} text
   */
  async function keep(name, text) {
    try {
      const rows = await store();
      rows.delete(IDBKeyRange.upperBound(named(Date.now() - KEPT_MS)));
      await answered(rows.put(text, name));
    } catch {
      fishdash.notify("held", "The fish are on this page only", [LOST], true);
    }
  }

  /**
   * @param {string} name
   * @returns {Promise<string | undefined>}
   */
  async function recall(name) {
    const text = texts.get(name) ?? (await store().then((rows) => answered(rows.get(name)), () => undefined));
    if (typeof text === "string") texts.set(name, text);
    return text;
  }

  return {
    take(reply) {
      for (const values of /** @type {(Message | undefined)[]} */ ([reply.changes, reply.opened])) {
        const text = values?.rows;
        if (!values || typeof text !== "string") continue;
        const name = `${named(Date.now())}${Math.random()}`;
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
