// A student's first answers to a lesson. They are kept for the whole browser, so that leaving,
// reloading or opening a new tab does not give a second try.
"use strict";

fishdash.firstAnswers = (() => {
  const PREFIX = "fishdash:attempt:";

  /**
   * Where the browser forbids lasting storage, the tab's own copy still serves.
   * @param {string} key
   * @returns {Attempt}
   */
  function of(key) {
    const fresh = /** @type {Attempt | null} */ (fishdash.memory.get(`attempt:${key}`)) ?? { answers: [], looked: [], restarts: 0 };
    try {
      return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") ?? fresh;
    } catch {
      return fresh;
    }
  }

  /**
   * @param {string} key
   * @param {(attempt: Attempt) => unknown} edit
   */
  function change(key, edit) {
    const attempt = of(key);
    edit(attempt);
    const inTab = fishdash.memory.set(`attempt:${key}`, attempt);
    try {
      fishdash.forgetting.store(PREFIX + key, JSON.stringify(attempt));
    } catch {
      if (!inTab) fishdash.notify("attempt", "Your answers cannot be kept", ["This browser stores nothing for this page, so the file to hand in will be empty."], true);
    }
  }

  return {
    of,

    // A hash of the questions, so that a lesson which has been edited starts with no answers.
    keyOf({ title, steps }) {
      const text = JSON.stringify([title, steps.map(({ kind, ask, choices, answer }) => [kind, ask, choices, answer])]);
      const hash = [...text].reduce((sum, letter) => (Math.imul(sum, 31) + letter.charCodeAt(0)) >>> 0, 0);
      return `${hash}-${text.length}`;
    },

    answer: (key, at, answer) => change(key, ({ answers }) => (answers[at] ??= answer)),
    look: (key, at) => change(key, ({ looked }) => looked.includes(at) || looked.push(at)),
    restart: (key) => change(key, (attempt) => Object.assign(attempt, { answers: [], looked: [], restarts: attempt.restarts + 1 })),
  };
})();
