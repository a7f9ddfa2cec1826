// The list in which a teacher reorders, deletes and previews the steps of the lesson being made.
"use strict";

fishdash.stepList = (() => {
  const KINDS = /** @type {Record<string, string>} */ ({ prediction: "Prediction", task: "Task", written: "Written answer" });
  const MOST_STEPS = 20;
  /** @type {HTMLDialogElement | undefined} */
  let dialog;
  /** @type {EditedStep[] | undefined} The steps as they were before the last deletion. */
  let beforeDeleting;

  const steps = () => fishdash.recorder.now()?.steps ?? [];

  /**
   * Do something that may fail, and then say why in the list.
   * @param {() => unknown} work
   */
  async function attempt(work) {
    try {
      await work();
    } catch (error) {
      const fault = dialog?.querySelector(".problems");
      if (fault) fault.textContent = /** @type {Error} */ (error).message;
      fault?.scrollIntoView({ block: "nearest" });
    }
  }

  /**
   * @param {string} text
   * @param {() => unknown} work
   * @param {Props} props
   * @returns {HTMLButtonElement}
   */
  const button = (text, work, props = {}) => fishdash.elements.make("button", { type: "button", className: "plain-button", onclick: () => attempt(work), ...props }, text);

  /**
   * @param {EditedStep[]} changed
   * @param {string} focus The label of the button that the keyboard should then be on.
   * @param {EditedStep[]} [undo]
   */
  function setSteps(changed, focus, undo) {
    beforeDeleting = undo;
    fishdash.recorder.change({ steps: changed });
    draw();
    const buttons = [...(dialog?.querySelectorAll("button") ?? [])].filter((each) => !each.disabled);
    (buttons.find((each) => (each.ariaLabel ?? each.textContent) === focus) ?? buttons[0]).focus();
  }

  /** @param {number} at */
  async function preview(at) {
    const walked = await fishdash.recorder.walked();
    dialog?.close();
    fishdash.lessons.preview(walked, at);
    fishdash.recorder.change({ opens: "list" });
  }

  /**
   * @param {EditedStep} step
   * @param {number} at
   * @param {EditedStep[]} all
   * @returns {HTMLElement}
   */
  function entry(step, at, all) {
    const { make } = fishdash.elements;
    const tool = (/** @type {string} */ text, /** @type {() => unknown} */ work, disabled = false) => button(text, work, { ariaLabel: `${text}: step ${at + 1}`, disabled });
    const move = (/** @type {string} */ text, /** @type {number} */ to) =>
      tool(text, () => setSteps(all.with(at, all[to]).with(to, step), `${text}: step ${to + 1}`), !all[to]);
    const tools = [
      tool("Edit", () => (dialog?.close(), fishdash.actions["edit-step"]({ id: step.id }))),
      tool("Preview", () => preview(at)),
      move("Move up", at - 1),
      move("Move down", at + 1),
      tool("Delete", () => setSteps(all.toSpliced(at, 1), "Undo the deletion", all)),
    ];
    const fits = tool("It reads well", () => setSteps(all.with(at, { ...step, follows: undefined }), `Edit: step ${at + 1}`));
    const doubt = "The step that came before this one has moved, changed or gone. This one keeps its own settings and numbers, but its words may refer to that step. ";
    const warning = step.follows && step.follows !== all[at - 1]?.id ? [make("p", { className: "warning" }, doubt, fits)] : [];
    const words = make("p", {}, make("b", {}, `${KINDS[step.recorded.kind]}. `), step.recorded.ask);
    return make("li", {}, words, ...warning, make("div", { className: "options" }, ...tools));
  }

  /** @returns {HTMLElement} A list of the menu's lessons. Choosing one adds its steps at the end. */
  function borrowing() {
    const { make } = fishdash.elements;
    const lessons = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("#lessons-dialog [data-action=edit-lesson]")]);
    const options = lessons.map(({ dataset }) => make("option", { value: dataset.link }, dataset.title ?? ""));
    const select = make("select", { ariaLabel: "Another lesson" }, ...options);
    const add = async () => {
      const more = [...steps(), ...(await fishdash.recorder.stepsOf(select.value)).steps];
      if (more.length > MOST_STEPS) throw new Error(`That would make ${more.length} steps, and the most is ${MOST_STEPS}.`);
      setSteps(more, "Add its steps");
    };
    return make("div", { className: "options" }, "Or borrow from", select, button("Add its steps", add));
  }

  /** Fill the dialog from the lesson as it now is. */
  function draw() {
    const { make } = fishdash.elements;
    const [recording, deleted] = [fishdash.recorder.now(), beforeDeleting];
    if (!recording) return;
    const title = make("input", { value: recording.title, maxLength: 200, oninput: () => fishdash.recorder.change({ title: title.value }) });
    const undo = deleted ? [button("Undo the deletion", () => setSteps(deleted, "Close"))] : [];
    const save = async () => (await fishdash.recorder.save(), dialog?.close());
    const replacing = recording.source ? `Saved under the same title, this takes the place of “${recording.source.title}” in your menu. ` : "";
    dialog?.replaceChildren(
      make("div", { className: "panel-head" }, make("h2", {}, "The lesson's steps"), button("Close", () => dialog?.close())),
      make("label", {}, "Title", title),
      make("ol", {}, ...recording.steps.map(entry)),
      make("div", { className: "options" }, ...undo, button("Record a new step", () => dialog?.close()), borrowing()),
      make("p", { className: "problems", role: "alert" }),
      make("div", { className: "options" }, button("Save to my menu", save, { className: "plain-button main" }), make("span", { className: "caption" }, `${replacing}Each saved version has its own link.`)),
    );
  }

  return {
    open() {
      dialog ??= document.body.appendChild(fishdash.elements.make("dialog", { className: "step-list", ariaLabel: "The lesson's steps" }));
      beforeDeleting = undefined;
      fishdash.shelf.show();
      draw();
      if (!dialog.open) dialog.showModal();
    },
  };
})();
