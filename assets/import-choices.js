// What the user has said about an upload, and how one choice changes the others.
// The choices that are given are never changed in place.
"use strict";

fishdash.importChoices = (() => {
  // Each part's kind by its headings as first read, and the parts that were given kept choices.
  /** @type {Map<string, string>} */
  const kinds = new Map();
  /** @type {Set<string>} */
  const recalled = new Set();

  /**
   * The choices, less the roles, units and years of these parts or columns and of all within them.
   * @param {ImportChoices} given
   * @param {string[]} keys
   * @returns {ImportChoices}
   */
  function without(given, keys) {
    const choices = structuredClone(given);
    for (const said of [choices.role, choices.unit, choices.year]) {
      for (const name in said) if (keys.some((key) => name === key || name.startsWith(`${key}#`))) delete said[name];
    }
    return choices;
  }

  return {
    recalled: () => [...recalled],
    remember: (given, parts) => fishdash.remembered.keep(parts, kinds, given),

    clear() {
      kinds.clear();
      recalled.clear();
    },

    // A new role drops the unit that went with the old one, and the choices for its columns.
    withChoice(given, { flag, key }, value) {
      const choices = without(given, flag === "role" ? [key] : []);
      choices[flag] = { ...choices[flag], [key]: value };
      return choices;
    },

    // Another block is another table, so what was said of the last one is dropped.
    withBlock(given, parts, sheet, block) {
      const names = parts.filter((part) => part.sheet === sheet).map(({ name }) => name);
      const choices = without(given, names);
      for (const name of names) for (const kept of [kinds, recalled]) kept.delete(name);
      choices.cells = { ...choices.cells, [sheet]: block };
      return choices;
    },

    withRecalled(given, parts) {
      const fresh = parts.filter((part) => !kinds.has(part.name) && fishdash.remembered.kindOf(part));
      for (const part of fresh) kinds.set(part.name, fishdash.remembered.kindOf(part));
      const choices = structuredClone(given);
      for (const { name } of fresh) {
        // What the user has said of this upload comes first.
        if (choices.role?.[name]) continue;
        for (const [flag, key, value] of fishdash.remembered.recall(name, kinds)) {
          choices[flag] = { [key]: value, ...choices[flag] };
          recalled.add(name);
        }
      }
      return fresh.some(({ name }) => recalled.has(name)) ? choices : undefined;
    },

    withoutRecalled(given) {
      fishdash.remembered.forget([...recalled].map((name) => kinds.get(name) ?? ""));
      const choices = { ...without(given, [...recalled]), species: {} };
      recalled.clear();
      return choices;
    },
  };
})();
