// Gives a lesson that the server has worked through (see lessons/walk.py). Its words, and the
// student's, are only ever shown as text.
"use strict";

fishdash.lessons = (() => {
  const { component, memory } = fishdash;
  const TRIES = 40;
  const HINTS = {
    open: "Not there yet. Keep trying.",
    strayed: "Only the outlined control may change in this task. Press Start again.",
  };
  const WAITING = { prediction: "Make your prediction first.", task: "Can you meet the goal?", written: "Write your answer first." };
  const dialog = () => document.getElementById("lessons-dialog");
  // own: the user's drafts, by model, as they were before the lesson opened its own scenarios.
  // from: the page to go back to. answers: the first given to each step. chosen: the one that the open step is showing.
  let lesson = memory.get("lesson");
  let judged;
  let arranging;
  if (lesson && !lesson.answers) lesson = null;

  const step = () => lesson.steps[lesson.at];
  const isOver = () => lesson.at === lesson.steps.length;
  const isHere = () => lesson && !isOver() && step().page === fishdash.settings.name;
  const isAsking = () => isHere() && lesson.chosen === undefined;
  const row = (...children) => component("Div", { children, className: "options" });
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

  function answering() {
    const [{ kind, choices }, { chosen, hint, typed }] = [step(), lesson];
    const line = (children, className) => component("P", { children, className });
    if (kind === "prediction") return [row(...choices.map(choice))];
    if (kind === "task" && chosen) return [line(chosen === "met" ? "✓ You met the goal." : "Here is one way.", chosen)];
    if (kind === "task") return [line(HINTS[hint] ?? "Move the outlined control.", "hint-line"), row(button("Show me", "give-up"), button("Start again", "resume-lesson"))];
    if (chosen !== undefined) return [line(chosen, "written")];
    const box = { id: "written", rows: 2, maxLength: 1000, "aria-label": "Your answer", placeholder: "Your answer", children: typed };
    return [component("Textarea", box), row(button("Done", "hand-over-words", { className: "onward" }))];
  }

  function contents() {
    const { title, steps, at, chosen } = lesson;
    const place = component("Span", { children: isOver() ? "" : `${at + 1} of ${steps.length}`, className: "detail" });
    const leave = button("Leave", "leave-lesson");
    const back = button("Back", "turn", { "data-by": -1, hidden: at === 0 });
    const head = component("Div", { children: [component("H2", { children: [title, " ", place] }), leave], className: "lesson-head" });
    if (isOver()) return [head, ...fishdash.answers.handIn(lesson), row(button("Save my answers", "hand-in", { className: "onward" }), back)];
    if (!isHere()) return [head, row(button("Back to the lesson", "resume-lesson"))];
    const seen = new Set();
    const words = (text, className) => component("P", { children: fishdash.glossed(text, seen), className });
    const onward = button(at + 1 < steps.length ? "Next" : "Finish", "turn", { "data-by": 1, className: "onward" });
    const asking = chosen === undefined;
    return [head, words(step().ask, asking ? "" : "asked"), ...answering(), ...(asking ? [] : [words(step().explain), row(onward, back)])];
  }

  function show() {
    memory.set("lesson", lesson);
    if (lesson) memory.set(`answers:${lesson.link}`, lesson.answers);
    fishdash.show("lesson", { children: lesson ? contents() : fishdash.recorder.panel() });
    document.body.classList.toggle("in-lesson", Boolean(lesson));
    const only = Boolean(isHere() && lesson.only);
    document.body.classList.toggle("only", only);
    document.body.classList.toggle("answered", Boolean(isHere() && !isAsking()));
    const rest = isHere() && step().hold.length ? fishdash.settings.parts.filter((name) => !step().hold.includes(name)) : null;
    const shown = isAsking() ? step().show : only ? ["answer", ...step().show, ...step().watch] : rest;
    fishdash.veil.set("lesson", shown, isAsking() ? WAITING[step().kind] : "", isAsking());
  }

  // The control and the chart are found once the step's scenario has arrived and been laid out.
  async function arrange() {
    show();
    clearTimeout(arranging);
    document.body.classList.add("arranging");
    await fishdash.live.settled();
    clearTimeout(arranging);
    arranging = setTimeout(() => {
      document.body.classList.remove("arranging");
      fishdash.fitting.measure();
      fishdash.controls.point(isHere() && step().point);
      fishdash.veil.bringIntoView(isHere() ? step()[isAsking() ? "show" : "watch"] : []);
    }, 80);
  }

  function open(at, chosen) {
    Object.assign(lesson, { at, chosen, hint: undefined, typed: at === lesson.at ? lesson.typed : undefined });
    fishdash.clock.reset();
    if (isOver()) return arrange();
    if (chosen !== undefined) lesson.answers[at] ??= chosen;
    const { model, page, before, after, pinned } = step();
    const link = chosen === undefined ? before : after;
    fishdash.draft.store();
    if (!(model in lesson.own)) lesson.own[model] = memory.get(model);
    fishdash.presenter.pin(link === before ? null : pinned);
    judged = undefined;
    if (isHere()) fishdash.live.request({ link });
    arrange();
    if (!isHere()) fishdash.share.goElsewhere({ path: fishdash.settings.paths[page], link }, false);
  }

  // A whole class may ask at once, so a busy server is asked again.
  async function ask(route, what, tries = TRIES) {
    let reply;
    try {
      reply = await (await fishdash.post(route, { scenario: fishdash.draft.good(), ...what })).json();
    } catch (error) {
      if (!tries || !/busy/.test(error.message)) throw error;
      await new Promise((resolve) => setTimeout(resolve, 500 + 2500 * Math.random()));
      return ask(route, what, tries - 1);
    }
    if (reply.failure) throw new Error(reply.failure);
    return reply;
  }

  const orComplain = (work) => async (details) => {
    try {
      await work(details);
      fishdash.show("lesson-problem", { children: null });
    } catch (error) {
      fishdash.show("lesson-problem", { children: `Could not open ${details.name ?? "the lesson"}.\n${error.message}` });
      if (!dialog().open) dialog().showModal();
    }
  };

  const start = orComplain(async ({ link, content }) => {
    const walked = await ask("lesson", content === undefined ? { lesson: link } : { content });
    if (content !== undefined) fishdash.shelf.keep(walked);
    await fishdash.live.settled();
    // A lesson that was left goes on where it was, and its first answers still count.
    const answers = memory.get(`answers:${walked.link}`) ?? [];
    lesson = { title: walked.title, only: walked.only, link: walked.link, steps: walked.steps, answers, own: lesson?.own ?? {}, from: lesson?.from ?? fishdash.settings.page };
    dialog().close();
    open(answers.length % walked.steps.length);
  });

  Object.assign(fishdash.actions, {
    lessons: () => (fishdash.shelf.show(), dialog().showModal()),
    "close-dialog": () => [...document.querySelectorAll("dialog[open]")].at(-1).close(),
    "start-lesson": ({ link }) => start({ link }),
    "share-lesson": ({ link, title }) => fishdash.room.open({ title, fragment: `#l=${link}` }),
    "load-lesson": () => fishdash.share.pick(".toml,.txt", ([file]) => start(file)),
    "lesson-file": orComplain(async ({ link }) => {
      const { source } = await ask("lesson", { lesson: link });
      fishdash.share.hand(new Blob([Uint8Array.from(atob(source), (each) => each.charCodeAt(0))]), "my-lesson.toml");
    }),
    turn: ({ by }) => open(lesson.at + Number(by)),
    "resume-lesson": () => open(lesson.at, lesson.chosen),
    predict: ({ choice }) => isAsking() && open(lesson.at, Number(choice)),
    "give-up": () => open(lesson.at, "shown"),
    "hand-over-words": () => (lesson.typed?.trim() ? open(lesson.at, lesson.typed.trim()) : document.getElementById("written").focus()),
    "hand-in": () => fishdash.answers.save(lesson),

    async "leave-lesson"({ stay }) {
      await fishdash.live.settled();
      for (const [model, state] of Object.entries(lesson.own)) memory.set(model, state);
      const here = fishdash.settings.example.model in lesson.own;
      const { prefix, page } = fishdash.settings;
      const from = lesson.from ?? page;
      lesson = null;
      if (here) fishdash.draft.start(fishdash.settings.example, true);
      fishdash.presenter.pin(null);
      fishdash.live.request();
      await arrange();
      if (from !== page && stay !== "yes") location.assign(prefix + from);
    },
  });

  // Turning a phone lays everything out anew. A keyboard changes only the height.
  let width = innerWidth;
  addEventListener("resize", () => width !== (width = innerWidth) && lesson && arrange());

  document.addEventListener("input", ({ target }) => {
    const key = { written: "typed", student: "student" }[target.id];
    if (key && lesson) memory.set("lesson", Object.assign(lesson, { [key]: target.value }));
  });

  return {
    show: arrange,
    ask,
    isOn: () => Boolean(lesson),

    // A link to the lesson that is already under way does not start it again.
    follow: (link) => setTimeout(() => (link === lesson?.link ? open(lesson.at, lesson.chosen) : start({ link }))),

    // Whenever the page comes to rest in a task, the model is asked whether the goal is met.
    async judge() {
      if (!isAsking() || step().kind !== "task" || fishdash.live.isStale()) return;
      const [mine, now] = [step(), fishdash.draft.state().good];
      if (judged === now || !fishdash.draft.state().link || now === fishdash.draft.state().origin) return;
      judged = now;
      const { state } = await ask("task", { start: mine.before, goal: mine.goal, free: mine.free }).catch(() => ({}));
      if (judged !== now || !isAsking() || step() !== mine) return;
      if (state !== "met") return (lesson.hint = state), show();
      lesson.answers[lesson.at] ??= "met";
      lesson.chosen = "met";
      arrange();
    },
  };
})();
