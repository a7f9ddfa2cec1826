// Makes a lesson from what a teacher does on the pages. lessons/recording.py writes its file.
"use strict";

/**
 * @typedef {{title: string, steps: Message[], begun: {page: string, before: Message} | null}} Recording
 */

fishdash.recorder = (() => {
  const KINDS = { prediction: "A prediction", task: "A task: find my setting", written: "A written answer" };
  const RELATIONS = ["at least", "at most", "about"];
  const CHOICES = 4;
  let recording = /** @type {Recording | null} */ (fishdash.memory.get("recording"));
  let problem = "";

  /** @param {Recording | null} next */
  function become(next) {
    recording = next;
    problem = "";
    document.getElementById("step-dialog")?.remove();
    fishdash.memory.set("recording", recording);
    fishdash.lessons.show();
  }

  /** @returns {[string, string][]} Each part that is on the screen, and its title. */
  function partsInView() {
    const titles = /** @type {Record<string, string>} */ ({ answer: "The headline", reason: "The reason under it" });
    return fishdash.settings.parts.flatMap((name) => {
      const part = fishdash.veil.part(name);
      const title = titles[name] ?? part?.querySelector("h2, .control-heading span")?.textContent;
      return part?.offsetParent && title ? [[name, title]] : [];
    });
  }

  /** @returns {HTMLElement[]} */
  function fields() {
    const { make } = fishdash.elements;
    const labelled = (/** @type {string} */ text, /** @type {HTMLElement} */ control) => make("label", {}, make("span", {}, text), control);
    const ticked = (/** @type {string} */ text, /** @type {Props} */ props) => make("label", { className: "tick" }, make("input", props), text);
    const group = (/** @type {string} */ title, /** @type {string} */ className, /** @type {HTMLElement[]} */ children) =>
      make("fieldset", { className }, make("legend", {}, title), ...children);
    const list = (/** @type {string} */ name, /** @type {string} */ ariaLabel, /** @type {string[][]} */ options) =>
      make("select", { name, ariaLabel }, ...options.map(([value, text]) => make("option", { value }, text)));
    const goals = Object.entries(fishdash.settings.goals);
    const kinds = Object.entries(KINDS).filter(([kind]) => kind !== "task" || goals.length);
    const choices = Array.from({ length: CHOICES }, (_, at) =>
      make("div", { className: "tick" },
        make("input", { type: "radio", name: "answer", value: at, ariaLabel: `Choice ${at + 1} is right` }),
        make("input", { name: "choices", maxLength: 200, ariaLabel: `Choice ${at + 1}`, placeholder: `Choice ${at + 1}` })));
    const parts = partsInView();
    const firstChart = parts.find(([name]) => document.getElementById(`${name}-frame`))?.[0];
    return [
      group("Ask for", "options", kinds.map(([value, text], at) => ticked(text, { type: "radio", name: "kind", value, checked: !at }))),
      labelled("The question", make("textarea", { name: "ask", rows: 2, maxLength: 1500 })),
      group("Choices. Mark the one that is right", "for-prediction form", choices),
      group("The goal is met when", "for-task options", [list("measure", "Measure", goals), make("span", {}, "is"), list("relation", "Relation", RELATIONS.map((each) => [each, each])), make("input", { name: "bound", size: 9, maxLength: 30, inputMode: "decimal", ariaLabel: "The goal's number", placeholder: "as it is now" }), make("span", { className: "unit" })]),
      labelled("The explanation, shown afterwards", make("textarea", { name: "explain", rows: 2, maxLength: 1500 })),
      group("Keep in view while they think. The rest is hidden", "options", parts.map(([value, text]) => ticked(text, { type: "checkbox", name: "show", value, checked: value === firstChart }))),
    ];
  }

  /** Ask for the step's words. It is added only once the server has worked the lesson through. */
  async function askForWords() {
    await fishdash.live.settled();
    const { make } = fishdash.elements;
    const fault = make("p", { className: "problems", role: "alert" });
    const close = make("button", { type: "button", className: "plain-button", onclick: () => dialog.close() }, "Back to the page");
    const form = make("form", { className: "form step-form" }, ...fields(), fault, make("div", { className: "options" }, make("button", { className: "plain-button main" }, "Add this step"), close));
    const title = `Step ${(recording?.steps.length ?? 0) + 1}`;
    const dialog = make("dialog", { id: "step-dialog", ariaLabel: title }, make("div", { className: "panel-head" }, make("h2", {}, title)), form);
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (!recording) return;
      const typed = new FormData(form);
      const [choices, show] = ["choices", "show"].map((name) => typed.getAll(name));
      const words = { measure: "", ...Object.fromEntries(typed), choices, show, answer: Number(typed.get("answer") ?? -1) };
      const steps = [...recording.steps, { ...recording.begun, after: fishdash.draft.good(), point: fishdash.draft.lastPlace ?? "", ...words }];
      const add = /** @type {HTMLButtonElement} */ (form.querySelector(".main"));
      Object.assign(add, { disabled: true, textContent: "Checking…" });
      try {
        await fishdash.lessons.ask("lesson", { recorded: { title: "", steps } });
        become({ ...recording, steps, begun: null });
      } catch (error) {
        fault.textContent = /** @type {Error} */ (error).message;
        Object.assign(add, { disabled: false, textContent: "Add this step" });
      }
    });
    // What was typed before going back to the page is kept.
    const earlier = /** @type {HTMLDialogElement | null} */ (document.getElementById(dialog.id));
    if (!earlier) document.body.append(dialog);
    (earlier ?? dialog).showModal();
    if (Object.keys(fishdash.settings.goals).length) showPresentValue(/** @type {HTMLFormElement} */ ((earlier ?? dialog).querySelector("form")));
  }

  /**
   * Left empty, a goal's number is what the teacher's own setting gives.
   * @param {HTMLFormElement} form
   */
  async function showPresentValue(form) {
    const reply = await fishdash.lessons.ask("goals", {}).catch(() => /** @type {Message} */ ({}));
    const values = /** @type {Record<string, string[]>} */ (reply.values ?? {});
    const [measure, bound] = ["measure", "bound"].map((name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name)));
    measure.onchange = () => {
      const [value = "as it is now", unit = ""] = values[measure.value] ?? [];
      Object.assign(bound, { placeholder: value, disabled: measure.value === "outcome" });
      /** @type {HTMLElement} */ (form.querySelector(".unit")).textContent = unit;
    };
    measure.dispatchEvent(new Event("change"));
  }

  Object.assign(fishdash.actions, {
    async "record-lesson"() {
      /** @type {HTMLDialogElement} */ (document.getElementById("lessons-dialog")).close();
      if (fishdash.lessons.isOn()) await fishdash.actions["leave-lesson"]({ stay: "yes" });
      become(recording ?? { title: "", steps: [], begun: null });
    },
    async "begin-step"() {
      await fishdash.live.settled();
      fishdash.draft.lastPlace = "";
      if (recording) become({ ...recording, begun: { page: fishdash.settings.name, before: fishdash.draft.good() } });
    },
    "word-step": askForWords,
    "drop-step": () => recording && become(recording.begun ? { ...recording, begun: null } : { ...recording, steps: recording.steps.slice(0, -1) }),
    "stop-recording": () => (!recording?.steps.length || confirm("Throw away the steps that you have recorded?")) && become(null),
    async "save-recording"() {
      if (!recording) return;
      try {
        if (!recording.title.trim()) throw new Error("Give the lesson a title.");
        problem = "Saving…";
        fishdash.lessons.show();
        fishdash.shelf.keep(/** @type {ShelvedLesson} */ (await fishdash.lessons.ask("lesson", { recorded: { title: recording.title.trim(), steps: recording.steps } })));
        become(null);
        fishdash.actions.lessons({});
      } catch (error) {
        problem = /** @type {Error} */ (error).message;
        fishdash.lessons.show();
      }
    },
  });

  document.addEventListener("input", ({ target }) => {
    if (recording && target instanceof HTMLInputElement && target.id === "lesson-title") fishdash.memory.set("recording", Object.assign(recording, { title: target.value }));
  });

  return {
    panel() {
      if (!recording) return [];
      const [{ component }, { title, steps, begun }] = [fishdash, recording];
      const button = (/** @type {string} */ children, /** @type {string} */ action, className = "") => component("Button", { children, type: "button", "data-action": action, className });
      const row = (/** @type {DashComponent[]} */ ...children) => component("Div", { children, className: "options" });
      const line = (/** @type {string} */ children, className = "") => component("P", { children, className });
      const head = component("Div", { children: [component("H2", { children: `Making a lesson: step ${steps.length + 1}` }), button("Stop", "stop-recording")], className: "lesson-head" });
      if (begun?.page === fishdash.settings.name) {
        return [head, line("Now make the change that your question is about."), row(button("Write the question", "word-step", "onward"), button("Start over", "drop-step"))];
      }
      const name = component("Input", { id: "lesson-title", "aria-label": "The lesson's title", placeholder: "The lesson's title", maxLength: 200, value: title });
      const ending = [line("Or finish here:"), name, line(problem, problem === "Saving…" ? "hint-line" : "problems"), row(button("Save the lesson", "save-recording"), button("Remove the last step", "drop-step"))];
      return [head, line("Set any page as students should first see it."), row(button("Start from here", "begin-step", "onward")), ...(steps.length ? ending : [])];
    },
  };
})();
