// What the user has said about an upload, and how one choice changes the others.
// The choices that are given are never changed in place.
"use strict";

fishdash.importChoices = (() => {
  // Each part's kind by its headings as first read, and the parts that were given kept choices.
  /** @type {Map<string, string>} */
  const kinds = new Map();
  /** @type {Set<string>} */
  const recalled = new Set();
  // The roles and units that were said under each shape that a table has had, with the latest last.
  /** @type {{flag: string, key: string, value: string, shape: string}[]} */
  let earlier = [];
  const isWithin = (/** @type {string} */ key, /** @type {string} */ whole) => key === whole || key.startsWith(`${whole}#`);

  /**
   * The choices, less the roles, units and years of these parts or columns and of all within them.
   * @param {ImportChoices} given
   * @param {string[]} keys
   * @returns {ImportChoices}
   */
  function without(given, keys) {
    const choices = structuredClone(given);
    for (const said of [choices.role, choices.unit, choices.year]) {
      for (const name in said) if (keys.some((key) => isWithin(name, key))) delete said[name];
    }
    return choices;
  }

  /**
   * What was said for this choice under an earlier shape, if it still means the same.
   * @param {ImportChoice} choice
   * @param {ImportChoice} shape The table's shape now.
   * @returns {string | undefined}
   */
  function saidEarlier({ flag, key, options }, shape) {
    const offered = earlier.filter((each) => each.flag === flag && options.some(([value]) => value === each.value));
    if (flag === "unit") {
      // Columns of lengths have one unit for the whole table, and the other shapes one for a column.
      return offered.findLast((each) => isWithin(each.key, key) || each.key === shape.key)?.value;
    }
    const own = offered.filter((each) => each.key === key);
    // In an age-length key, "age" is a column of counts, and "count" is of all the fish measured.
    const alike = own.filter((each) => !["age", "count"].includes(each.value) || ![each.shape, shape.value].includes("key"));
    return (own.findLast((each) => each.shape === shape.value) ?? alike.at(-1))?.value;
  }

  /** @param {string[]} names The parts whose earlier roles and units no longer count. */
  function dropEarlier(names) {
    earlier = earlier.filter(({ key }) => !names.some((name) => isWithin(key, name)));
  }

  return {
    recalled: () => [...recalled],
    remember: (given, parts) => fishdash.remembered.keep(parts, kinds, given),

    clear() {
      kinds.clear();
      recalled.clear();
      earlier = [];
    },

    // A new role drops the unit that went with the old one, and the choices for its columns.
    // A new shape only sets them aside, until the server says which of them it has a place for.
    withChoice(given, choice, value) {
      const { flag, key } = choice;
      if (flag === "unit") earlier.push({ flag, key, value, shape: "" });
      if (fishdash.importPictures.isShape(choice)) {
        for (const each of ["role", "unit"]) {
          const said = Object.entries(given[each] ?? {}).filter(([place]) => isWithin(place, key));
          earlier.push(...said.map(([place, answer]) => ({ flag: each, key: place, value: answer, shape: choice.value })));
        }
      }
      const choices = without(given, flag === "role" ? [key] : []);
      choices[flag] = { ...choices[flag], [key]: value };
      return choices;
    },

    withEarlier(given, parts) {
      const choices = structuredClone(given);
      let isChanged = false;
      for (const part of parts) {
        const shape = part.choices.find(fishdash.importPictures.isShape);
        if (!shape) continue;
        for (const choice of [...part.choices, ...(part.cells?.columns ?? []).flatMap((column) => column.choices)]) {
          const { flag, key } = choice;
          const value = choice === shape || given[flag]?.[key] ? undefined : saidEarlier(choice, shape);
          if (!value) continue;
          choices[flag] = { ...choices[flag], [key]: value };
          isChanged = true;
        }
      }
      return isChanged ? choices : undefined;
    },

    // Another block is another table, so what was said of the last one is dropped.
    withBlock(given, parts, sheet, block) {
      const names = parts.filter((part) => part.sheet === sheet).map(({ name }) => name);
      const choices = without(given, names);
      dropEarlier(names);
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
      dropEarlier([...recalled]);
      recalled.clear();
      return choices;
    },
  };
})();
