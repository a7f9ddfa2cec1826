// Gives a lesson that the server has worked through (see lessons/walk.py). Its words are only
// ever shown as text.
"use strict";

fishdash.lessons = (() => {
  const { component, memory } = fishdash;
  const dialog = () => document.getElementById("lessons-dialog");
  // own: the user's drafts, by model, as they were before the lesson opened its own scenarios.
  let lesson = memory.get("lesson");

  const step = () => lesson.steps[lesson.at];
  const isHere = () => lesson && step().page === fishdash.settings.name;
  const button = (children, action, props) =>
    component("Button", { children, type: "button", "data-action": action, ...props });

  function choice(text, index) {
    const answered = lesson.chosen !== undefined;
    const [right, chosen] = [answered && index === step().answer, index === lesson.chosen];
    return button(right ? `✓ ${text}` : chosen ? `✗ ${text}` : text, "predict", {
      "data-choice": index,
      "aria-pressed": chosen,
      className: `prediction${right ? " right" : ""}`,
      hidden: answered && !right && !chosen,
    });
  }

  function contents() {
    const { title, steps, at, chosen } = lesson;
    const place = component("Span", { children: `${at + 1} of ${steps.length}`, className: "detail" });
    const head = component("H2", { children: [title, " ", place] });
    const row = (...children) => component("Div", { children, className: "options" });
    const leave = button("Leave", "leave-lesson");
    if (!isHere()) return [head, row(button("Back to the lesson", "resume-lesson"), leave)];
    const seen = new Set();
    const words = (text) => component("P", { children: fishdash.glossed(text, seen) });
    const onward = { "data-by": 1, className: "onward", hidden: chosen === undefined };
    return [
      head,
      words(step().ask),
      row(...step().choices.map(choice)),
      words(chosen === undefined ? "" : step().explain),
      row(
        at + 1 < steps.length ? button("Next", "turn", onward) : button("Finish", "leave-lesson", onward),
        button("Back", "turn", { "data-by": -1, hidden: at === 0 }),
        leave,
      ),
    ];
  }

  function show() {
    memory.set("lesson", lesson);
    fishdash.show("lesson", { children: lesson ? contents() : [] });
    document.body.classList.toggle("in-lesson", Boolean(lesson));
    const predicting = isHere() && lesson.chosen === undefined;
    document.body.dataset.covered = predicting ? (step().cover ? "answer" : "reason") : "";
    // The control is found once the step's scenario has arrived and the panel has its height.
    fishdash.live.settled().then(() => setTimeout(() => fishdash.controls.point(isHere() && step().point), 80));
  }

  function open(at, chosen) {
    Object.assign(lesson, { at, chosen });
    const { model, page, before, after, pinned } = step();
    const link = chosen === undefined ? before : after;
    fishdash.draft.store();
    if (!(model in lesson.own)) lesson.own[model] = memory.get(model);
    fishdash.presenter.pin(link === before ? null : pinned);
    show();
    if (isHere()) fishdash.live.request({ link });
    else fishdash.share.goElsewhere({ path: fishdash.settings.paths[page], link }, false);
  }

  async function ask(what) {
    const request = { scenario: fishdash.draft.good(), ...what };
    const reply = await (await fishdash.post("lesson", request)).json();
    if (reply.failure) throw new Error(reply.failure);
    return reply;
  }

  const orComplain = (work) => async (details) => {
    try {
      await work(details);
      fishdash.show("lesson-problem", { children: null });
    } catch (error) {
      fishdash.show("lesson-problem", { children: `Could not open ${details.name}.\n${error.message}` });
    }
  };

  const start = orComplain(async (what) => {
    const { title, steps } = await ask(what);
    lesson = { title, steps, own: lesson?.own ?? {} };
    dialog().close();
    open(0);
  });

  Object.assign(fishdash.actions, {
    lessons: () => dialog().showModal(),
    "close-dialog": () => document.querySelector("dialog[open]").close(),
    "start-lesson": ({ name }) => start({ name }),
    "load-lesson": () => fishdash.share.pick(".toml,.txt", ([file]) => start(file)),
    "lesson-template": orComplain(async ({ name }) => {
      fishdash.share.hand(new Blob([(await ask({ name })).source]), "my-lesson.toml");
    }),
    turn: ({ by }) => open(lesson.at + Number(by)),
    "resume-lesson": () => open(lesson.at, lesson.chosen),
    predict: ({ choice }) => lesson.chosen === undefined && open(lesson.at, Number(choice)),

    async "leave-lesson"() {
      await fishdash.live.settled();
      for (const [model, state] of Object.entries(lesson.own)) memory.set(model, state);
      const here = fishdash.settings.example.model in lesson.own;
      lesson = null;
      if (here) fishdash.draft.start(fishdash.settings.example, true);
      fishdash.presenter.pin(null);
      fishdash.live.request();
      show();
    },
  });

  return { show, judge() {} };
})();
