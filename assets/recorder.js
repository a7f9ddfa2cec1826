// Makes a lesson from what a teacher does on the pages, or from another lesson. step-form.js asks
// for a step's words, step-list.js arranges the steps, and lessons/recording.py writes the file.
"use strict";

fishdash.recorder = (() => {
  const NEW_SETTINGS = "The settings are new, but the words are not. Check every number in them, and which choice is right.";
  let recording = /** @type {Recording | null} */ (fishdash.memory.get("recording"));
  let problem = "";

  const newId = () => Math.random().toString(36).slice(2);
  const edited = () => recording?.steps.find(({ id }) => id === recording?.editing);
  const closeMenu = () => /** @type {HTMLDialogElement} */ (document.getElementById("lessons-dialog")).close();

  /** @param {Recording | null} next */
  function become(next) {
    recording = next;
    problem = "";
    fishdash.stepForm.discard();
    fishdash.memory.set("recording", recording);
    fishdash.lessons.show();
  }

  /** @param {Partial<Recording>} changes */
  function change(changes) {
    if (recording) become({ ...recording, ...changes });
  }

  /**
   * Have the server check a lesson and take it apart (see lessons/editing.py). Any step's words may
   * refer to the one before it.
   * @param {Message} which
   * @returns {Promise<{title: string, steps: EditedStep[]}>}
   */
  async function takenApart(which) {
    const { title, steps } = /** @type {{title: string, steps: EditedStep[]}} */ (await fishdash.lessons.ask("steps", which));
    const ids = steps.map(newId);
    return { title, steps: steps.map(({ recorded, links }, at) => ({ id: ids[at], recorded, links, follows: ids[at - 1] })) };
  }

  /** @returns {Promise<Message>} The whole lesson, checked and worked through. */
  function walked() {
    if (!recording?.steps.length) throw new Error("The lesson has no steps yet.");
    return fishdash.lessons.ask("lesson", { recorded: { title: recording.title.trim(), steps: recording.steps.map(({ recorded }) => recorded) } });
  }

  /** Put it in the menu. It is refused while a step's words are in doubt. */
  async function save() {
    const { title = "", source, steps = [] } = recording ?? {};
    if (!title.trim()) throw new Error("Give the lesson a title.");
    const doubtful = steps.flatMap(({ follows }, at) => (follows && follows !== steps[at - 1]?.id ? [at + 1] : []));
    if (doubtful.length) throw new Error(`First read step ${doubtful.join(" and step ")} in the list of steps. Edit its words, or press “It reads well”.`);
    const lesson = /** @type {ShelvedLesson} */ (await walked());
    fishdash.shelf.keep(lesson, source?.title === lesson.title ? source.link : undefined);
    become(null);
    fishdash.actions.lessons({});
  }

  /**
   * Open one of a step's two scenarios on its page.
   * @param {EditedStep} step
   * @param {"before" | "after"} end
   */
  function goTo({ recorded: { page }, links }, end) {
    if (page === fishdash.settings.name) fishdash.live.request({ link: links[end] });
    else fishdash.share.goElsewhere({ path: fishdash.settings.paths[page], link: links[end] }, false);
  }

  /**
   * What has been done on the page since "Start from here". Students see it on the tab that is
   * open now, since the step's charts are chosen from that tab.
   * @param {{page: string, before: Message}} begun
   * @returns {Partial<RecordedStep>}
   */
  function settings({ page, before }) {
    const after = fishdash.draft.good();
    const tabs = Object.entries(/** @type {Message} */ (after.view)).filter(([key]) => key.endsWith("tab"));
    const view = { .../** @type {Message} */ (before.view), ...Object.fromEntries(tabs) };
    return { page, before: { ...before, view }, after, point: fishdash.draft.lastPlace ?? "", claims: [] };
  }

  /** Ask for the words of a new step, or of the one being edited. The server checks it before it is kept. */
  async function askForWords() {
    await fishdash.live.settled();
    if (!recording) return;
    const [{ steps, begun }, old] = [recording, edited()];
    const at = old ? steps.indexOf(old) : steps.length;
    const step = { ...old?.recorded, ...(begun && settings(begun)) };
    const toList = () => change({ begun: null, editing: undefined, opens: "list" });
    /** @type {[string, () => void][]} */
    const others = old && !begun ? [["Change its settings", () => (goTo(old, "before"), change({}))], ["Cancel", toList]] : [["Back to the page", () => {}]];
    fishdash.stepForm.open({
      title: `Step ${at + 1}`,
      step,
      note: old && begun ? NEW_SETTINGS : "",
      button: old ? "Keep the changes" : "Add this step",
      others,
      async submit(words) {
        const [checked] = (await takenApart({ recorded: { title: "", steps: [{ ...step, ...words }] } })).steps;
        const goesOn = checked.links.before === steps[at - 1]?.links.after;
        // With new settings it is another step, so one that went on from it must be read again.
        const kept = old && !begun ? { ...checked, id: old.id, follows: old.follows && steps[at - 1]?.id } : { ...checked, follows: goesOn ? steps[at - 1].id : undefined };
        change({ steps: steps.toSpliced(at, 1, kept), begun: null, editing: undefined, opens: old ? "list" : undefined });
      },
    });
  }

  Object.assign(fishdash.actions, {
    async "record-lesson"() {
      closeMenu();
      if (fishdash.lessons.isOn()) await fishdash.actions["leave-lesson"]({ stay: "yes" });
      become(recording ?? { title: "", steps: [], begun: null });
    },
    async "edit-lesson"(/** @type {DOMStringMap} */ { link = "" }) {
      if (recording?.steps.length && !confirm("Throw away the lesson that you are making?")) return;
      try {
        const { title, steps } = await takenApart({ lesson: link });
        closeMenu();
        if (fishdash.lessons.isOn()) await fishdash.actions["leave-lesson"]({ stay: "yes" });
        const isOwn = link.startsWith(".");
        become({ title: isOwn ? title : `${title} (my copy)`, steps, begun: null, opens: "list", source: isOwn ? { title, link } : undefined });
      } catch (error) {
        fishdash.show("lesson-problem", { children: `Could not open the lesson.\n${/** @type {Error} */ (error).message}` });
      }
    },
    "edit-step"(/** @type {DOMStringMap} */ { id }) {
      const step = recording?.steps.find((each) => each.id === id);
      if (!recording || !step) return;
      const next = /** @type {Recording} */ ({ ...recording, editing: id, begun: null, opens: "words" });
      if (step.recorded.page === fishdash.settings.name) become(next);
      else fishdash.memory.set("recording", next);
      goTo(step, "after");
    },
    async "begin-step"() {
      await fishdash.live.settled();
      fishdash.draft.lastPlace = "";
      change({ begun: { page: fishdash.settings.name, before: fishdash.draft.good() } });
    },
    "word-step": askForWords,
    "drop-step": () => change({ begun: null }),
    "list-steps": () => change({ begun: null, editing: undefined, opens: "list" }),
    "stop-recording": () => (!recording?.steps.length || confirm("Throw away what you have not saved?")) && become(null),
    async "save-recording"() {
      problem = "Saving…";
      fishdash.lessons.show();
      await save().catch((error) => {
        problem = error.message;
        fishdash.lessons.show();
      });
    },
  });

  document.addEventListener("input", ({ target }) => {
    if (recording && target instanceof HTMLInputElement && target.id === "lesson-title") fishdash.memory.set("recording", Object.assign(recording, { title: target.value }));
  });

  return {
    now: () => recording,
    change,
    save,
    walked,
    stepsOf: (link) => takenApart({ lesson: link }),

    // Called when the page is ready, which may be after going to a step's own page.
    resume() {
      if (!recording?.opens) return;
      const { opens } = recording;
      fishdash.memory.set("recording", Object.assign(recording, { opens: undefined }));
      if (opens === "list") fishdash.stepList.open();
      else askForWords();
    },

    panel() {
      if (!recording) return [];
      const [{ component }, { title, steps, begun }, old] = [fishdash, recording, edited()];
      const button = (/** @type {string} */ children, /** @type {string} */ action, className = "") => component("Button", { children, type: "button", "data-action": action, className });
      const row = (/** @type {DashComponent[]} */ ...children) => component("Div", { children, className: "options" });
      const line = (/** @type {string} */ children, className = "") => component("P", { children, className });
      const doing = old ? `Changing step ${steps.indexOf(old) + 1}` : `Making a lesson: step ${steps.length + 1}`;
      const head = component("Div", { children: [component("H2", { children: doing }), old ? button("Cancel", "list-steps") : button("Stop", "stop-recording")], className: "lesson-head" });
      if (begun?.page === fishdash.settings.name) {
        return [head, line("Now make the change that your question is about."), row(button("Write the question", "word-step", "onward"), button("Start over", "drop-step"))];
      }
      const start = [button("Start from here", "begin-step", "onward"), ...(old ? [] : [button(steps.length ? "Edit the steps" : "Borrow steps", "list-steps")])];
      const name = component("Input", { id: "lesson-title", "aria-label": "The lesson's title", placeholder: "The lesson's title", maxLength: 200, value: title });
      const ending = [name, line(problem, problem === "Saving…" ? "hint-line" : "problems"), row(button("Save the lesson", "save-recording"))];
      return [head, line("Set any page as students should first see it."), row(...start), ...(steps.length && !old ? [line("Or finish here:"), ...ending] : [])];
    },
  };
})();
