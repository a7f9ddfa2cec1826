// What the user said about a table, kept in this browser for the next one with the same headings:
// its shape, its columns' roles and units, and what its species codes mean.
"use strict";

/**
 * Each choice is a flag, a place within the table ("#3" for its third column, "" for the whole,
 * or a species code), and a value.
 * @typedef {Record<string, [string, string, string][]>} RememberedTables
 */

fishdash.remembered = (() => {
  const KEY = "fishdash:tables";
  const MOST_KEPT = 100;

  /** @returns {RememberedTables} */
  function all() {
    try {
      return JSON.parse(localStorage.getItem(KEY) ?? "{}") ?? {};
    } catch {
      return {};
    }
  }

  /** @param {RememberedTables} tables The newest are last. */
  function store(tables) {
    try {
      fishdash.forgetting.store(KEY, JSON.stringify(Object.fromEntries(Object.entries(tables).slice(-MOST_KEPT))));
    } catch {
      fishdash.notify("remembered", "Your choices cannot be kept for the next file", ["This browser has no room for them."], true);
    }
  }

  /**
   * Two tables with the same headings, such as all fish and the aged ones, can differ in shape.
   * @param {Map<string, string>} kinds
   * @param {string} kind
   * @returns {boolean}
   */
  const isAlone = (kinds, kind) => [...kinds.values()].filter((each) => each === kind).length === 1;

  return {
    kindOf: ({ headings }) => (headings.some(Boolean) ? JSON.stringify([fishdash.settings.page, ...headings.map((each) => each.toLowerCase())]) : ""),

    recall(name, kinds) {
      const kind = kinds.get(name) ?? "";
      const kept = all()[kind];
      return (Array.isArray(kept) ? kept : [])
        .filter(([, place]) => place || isAlone(kinds, kind))
        .map(([flag, place, value]) => [flag, flag === "species" ? place : name + place, value]);
    },

    keep(parts, kinds, choices) {
      const tables = all();
      for (const { name, unused, choices: own } of parts) {
        const kind = kinds.get(name);
        if (!kind || unused) continue;
        const keepsShape = own.some(fishdash.importPictures.isShape) && isAlone(kinds, kind);
        /** @type {[string, string, string][]} */
        const said = Object.entries(choices.species ?? {}).map(([code, species]) => ["species", code, species]);
        for (const flag of ["role", "unit"]) {
          for (const [key, value] of Object.entries(choices[flag] ?? {})) {
            if (key.startsWith(`${name}#`) || (key === name && keepsShape)) said.push([flag, key.slice(name.length), value]);
          }
        }
        if (!said.length) continue;
        delete tables[kind];
        tables[kind] = said;
      }
      if (JSON.stringify(tables) !== JSON.stringify(all())) store(tables);
    },

    forget: (kinds) => store(Object.fromEntries(Object.entries(all()).filter(([kind]) => !kinds.includes(kind)))),
  };
})();
