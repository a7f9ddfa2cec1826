// The form in which a teacher writes a step's words, and says what it shows.
"use strict";

fishdash.stepForm = (() => {
  const KINDS = { prediction: "A prediction", task: "A task: find my setting", written: "A written answer" };
  const RELATIONS = ["at least", "at most", "about"];
  const CHOICES = 5;
  /** @type {HTMLDialogElement | undefined} */
  let dialog;

  /**
   * Each part that is on the screen, and its title.
   * @returns {[string, string][]}
   */
  function partsInView() {
    const titles = /** @type {Record<string, string>} */ ({ answer: "The headline", reason: "The reason under it" });
    return fishdash.settings.parts.flatMap((name) => {
      const part = fishdash.veil.part(name);
      const title = titles[name] ?? part?.querySelector("h2, .control-heading span")?.textContent;
      return part?.offsetParent && title && name !== "reason" ? [[name, title]] : [];
    });
  }

  /**
   * Each control at the side of the page, and its name.
   * @returns {[string, string][]}
   */
  function controlsInView() {
    return [...fishdash.stepControls.all()].flatMap(([place, found]) => {
      const control = found.find((each) => each.closest(".controls") && !each.closest("[hidden]"));
      const name = control?.ariaLabel ?? control?.querySelector("input[aria-label]")?.ariaLabel ?? control?.querySelector("label")?.textContent;
      return name && !place.startsWith("view.") ? [[place, name]] : [];
    });
  }

  /**
   * @param {Partial<RecordedStep>} step
   * @returns {HTMLElement[]}
   */
  function fields(step) {
    const { make } = fishdash.elements;
    const labelled = (/** @type {string} */ text, /** @type {HTMLElement} */ control) => make("label", {}, make("span", {}, text), control);
    const ticked = (/** @type {string} */ text, /** @type {Props} */ props) => make("label", { className: "tick" }, make("input", props), text);
    const ticks = (/** @type {string} */ name, /** @type {[string, string][]} */ options, /** @type {(string | undefined)[]} */ chosen) =>
      options.map(([value, text]) => ticked(text, { type: "checkbox", name, value, checked: chosen.includes(value) }));
    const group = (/** @type {string} */ title, /** @type {string} */ className, /** @type {HTMLElement[]} */ children) =>
      make("fieldset", { className }, make("legend", {}, title), ...children);
    const list = (/** @type {string} */ name, /** @type {string} */ ariaLabel, /** @type {string[][]} */ options) =>
      make("select", { name, ariaLabel }, ...options.map(([value, text]) => make("option", { value }, text)));
    const goals = [...(step.goal ? [["", "The goal that it has now"]] : []), ...Object.entries(fishdash.settings.goals)];
    const kinds = Object.entries(KINDS).filter(([kind]) => kind !== "task" || goals.length);
    const choices = Array.from({ length: CHOICES }, (_, at) =>
      make("div", { className: "tick" },
        make("input", { type: "radio", name: "answer", value: at, checked: at === step.answer, ariaLabel: `Choice ${at + 1} is right` }),
        make("input", { name: "choices", value: step.choices?.[at] ?? "", maxLength: 200, ariaLabel: `Choice ${at + 1}`, placeholder: `Choice ${at + 1}` })));
    const bound = make("input", { name: "bound", size: 9, maxLength: 30, inputMode: "decimal", ariaLabel: "The goal's number", placeholder: "as it is now" });
    const parts = partsInView();
    const stillHere = (step.show ?? []).filter((name) => parts.some(([each]) => each === name));
    const shown = stillHere.length || step.show?.length === 0 ? stillHere : [parts.find(([name]) => document.getElementById(`${name}-frame`))?.[0]];
    const afterwards = ["answer", ...shown, ...(step.watch ?? [])].filter((name) => name && !step.hold?.includes(name));
    const others = make("div", { className: "options" }, ...ticks("controls", controlsInView(), step.controls ?? []));
    return [
      group("Ask for", "options", kinds.map(([value, text]) => ticked(text, { type: "radio", name: "kind", value, checked: value === (step.kind ?? "prediction") }))),
      labelled("The question", make("textarea", { name: "ask", value: step.ask ?? "", rows: 3, maxLength: 1500 })),
      group("Choices. Mark the one that is right", "for-prediction form", choices),
      group("The goal is met when", "for-task options", [list("measure", "Measure", goals), make("span", { className: "is" }, "is"), list("relation", "Relation", RELATIONS.map((each) => [each, each])), bound, make("span", { className: "unit" })]),
      labelled("The explanation, shown afterwards", make("textarea", { name: "explain", value: step.explain ?? "", rows: 3, maxLength: 1500 })),
      group("Show while they think", "options", ticks("show", parts, shown)),
      group("Show once they have answered", "options", ticks("watch", parts, afterwards)),
      make("details", { open: Boolean(step.controls?.length) }, make("summary", {}, "Controls to show, besides those that you changed"), others),
    ];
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

  /**
   * @param {HTMLFormElement} form
   * @returns {Partial<RecordedStep>}
   */
  function typedIn(form) {
    const typed = new FormData(form);
    const [choices, show, afterwards, controls] = ["choices", "show", "watch", "controls"].map((name) => typed.getAll(name).map(String));
    // A phone scrolls to the first part to watch, so those that are new come first.
    const watch = afterwards.filter((name) => name !== "answer").sort((a, b) => Number(show.includes(a)) - Number(show.includes(b)));
    const hold = [...new Set(["answer", ...show])].filter((name) => !afterwards.includes(name));
    return { measure: "", ...Object.fromEntries(typed), choices, show, watch, hold, controls, answer: Number(typed.get("answer") ?? -1) };
  }

  /** Forget what was typed. */
  function discard() {
    dialog?.remove();
    dialog = undefined;
  }

  return {
    discard,

    open({ title, step, note, button, others, submit }) {
      const { make } = fishdash.elements;
      // What was typed before going back to the page is kept.
      const earlier = dialog?.querySelector("form");
      const start = earlier ? { ...step, ...typedIn(earlier) } : step;
      discard();
      const fault = make("p", { className: "problems", role: "alert" });
      const main = make("button", { className: "plain-button main" }, button);
      const rest = others.map(([text, then]) => make("button", { type: "button", className: "plain-button", onclick: () => (dialog?.close(), then()) }, text));
      const form = make("form", { className: "form step-form" }, ...fields(start), fault, make("div", { className: "options" }, main, ...rest));
      for (const name of /** @type {const} */ (["measure", "relation", "bound"])) {
        if (earlier && start[name]) /** @type {HTMLInputElement} */ (form.elements.namedItem(name)).value = start[name];
      }
      form.addEventListener("change", ({ target }) => {
        if (!(target instanceof HTMLInputElement) || target.name !== "show" || !target.checked) return;
        /** @type {HTMLInputElement} */ (form.querySelector(`[name=watch][value="${target.value}"]`)).checked = true;
      });
      form.addEventListener("submit", async (event) => {
        event.preventDefault();
        Object.assign(main, { disabled: true, textContent: "Checking…" });
        try {
          await submit(typedIn(form));
        } catch (error) {
          fault.textContent = /** @type {Error} */ (error).message.replaceAll("Step 1: ", "");
          Object.assign(main, { disabled: false, textContent: button });
          fault.scrollIntoView({ block: "center" });
        }
      });
      const result = make("p", { className: "caption" }, `After the answer, the page says: ${document.getElementById("answer")?.textContent}`);
      dialog = make("dialog", { id: "step-dialog", ariaLabel: title }, make("div", { className: "panel-head" }, make("h2", {}, title)), make("p", { className: "warning" }, note), result, form);
      document.body.append(dialog);
      dialog.showModal();
      if (Object.keys(fishdash.settings.goals).length) showPresentValue(form);
    },
  };
})();
