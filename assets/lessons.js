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
  // from: the page to go back to. key: what first-answers.js keeps the first answers under; a teacher's
  // preview has none. chosen: the answer that the open step is showing.
  let lesson = memory.get("lesson");
  let judged;
  let arranging;
  let travelling = false;
  if (lesson && !("key" in lesson)) lesson = null;

  const step = () => lesson.steps[lesson.at];
  const isOver = () => lesson.at === lesson.steps.length;
  const isHere = () => lesson && !isOver() && step().page === fishdash.settings.name;
  const isAsking = () => isHere() && lesson.chosen === undefined;
  const isPredicting = () => lesson && !isOver() && step().kind === "prediction" && lesson.chosen === undefined;
  const keepFirst = (answer) => lesson.key && fishdash.firstAnswers.answer(lesson.key, lesson.at, answer);
  const isUnanswered = () => lesson.key && (fishdash.firstAnswers.of(lesson.key).answers[lesson.at] ?? null) === null;
  const noteLook = () => isPredicting() && isUnanswered() && fishdash.firstAnswers.look(lesson.key, lesson.at);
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
    const first = lesson.key ? fishdash.firstAnswers.of(lesson.key).answers[lesson.at] : null;
    const earlier = typeof first === "number" && chosen !== undefined && first !== chosen;
    if (kind === "prediction") return [row(...choices.map(choice)), line(earlier ? `Your first prediction, “${choices[first]}”, is the one that counts.` : "", "hint-line")];
    if (kind === "task" && chosen) return [line(chosen === "met" ? "✓ You met the goal." : "Here is one way.", chosen)];
    if (kind === "task") return [line(HINTS[hint] ?? "Move the outlined control.", "hint-line"), row(button("Show me", "give-up"), button("Start again", "resume-lesson"))];
    if (chosen !== undefined) return [line(chosen, "written")];
    const box = { id: "written", rows: 2, maxLength: 1000, "aria-label": "Your answer", placeholder: "Your answer", children: typed };
    return [component("Textarea", box), row(button("Done", "hand-over-words", { className: "onward" }))];
  }

  function contents() {
    const { title, steps, at, chosen } = lesson;
    const place = component("Span", { children: isOver() ? "" : `${at + 1} of ${steps.length}`, className: "detail" });
    const leave = button(lesson.key ? "Leave" : "Back to editing", "leave-lesson");
    const back = button("Back", "turn", { "data-by": -1, hidden: at === 0 });
    const head = component("Div", { children: [component("H2", { children: [title, " ", place] }), leave], className: "lesson-head" });
    if (isOver() && !lesson.key) return [head, component("P", { children: "That is the end. Here a student would save their answers." }), row(back)];
    if (isOver()) return [head, ...fishdash.answers.handIn(lesson), row(button("Save my answers", "hand-in", { className: "onward" }), back, button("Start afresh", "restart-lesson"))];
    if (!isHere()) return [head, row(button("Back to the lesson", "resume-lesson"))];
    const seen = new Set();
    const words = (text, className) => component("P", { children: fishdash.glossed(text, seen), className });
    const onward = button(at + 1 < steps.length ? "Next" : "Finish", "turn", { "data-by": 1, className: "onward" });
    const asking = chosen === undefined;
    const isRepeat = asking && at === 0 && lesson.key && !isUnanswered();
    const afresh = isRepeat ? [component("P", { children: ["This browser has answers already, and they count. Not yours? ", button("Start afresh", "restart-lesson")], className: "hint-line" })] : [];
    return [head, ...afresh, words(step().ask, asking ? "" : "asked"), ...answering(), ...(asking ? [] : [words(step().explain), row(onward, back)])];
  }

  // The parts of the results that stay in view, or null for all of them.
  function partsShown(only) {
    if (!isHere() || lesson.whole_page) return null;
    const { show, watch, hold } = step();
    if (isAsking()) return show;
    if (only) return ["answer", ...show, ...watch].filter((name) => !(lesson.bare && hold.includes(name)));
    return hold.length ? fishdash.settings.parts.filter((name) => !hold.includes(name)) : null;
  }

  function show() {
    memory.set("lesson", lesson);
    if (lesson?.key) memory.set(`reached:${lesson.key}`, lesson.at + (lesson.chosen === undefined ? 0 : 1));
    fishdash.show("lesson", { children: lesson ? contents() : fishdash.recorder.panel() });
    layOut();
  }

  function layOut() {
    const { classList, dataset } = document.body;
    const places = isHere() && lesson.bare ? [step().point, ...step().free, ...step().controls] : [];
    const hasControl = fishdash.stepControls.keep(places, Boolean(isPredicting()) && !classList.contains("presenting"));
    // A task that is done in a table needs the page's tabs.
    const only = Boolean(isHere() && lesson.only && (hasControl || !lesson.bare || step().kind !== "task"));
    classList.toggle("in-lesson", Boolean(lesson));
    classList.toggle("only", only);
    classList.toggle("bare", only && lesson.bare);
    classList.toggle("answered", Boolean(isHere() && !isAsking()));
    dataset.covered = isAsking() && lesson.whole_page ? (step().cover ? "answer" : "reason") : "";
    fishdash.veil.set("lesson", partsShown(only), isAsking() ? WAITING[step().kind] : "", isAsking());
  }

  // The control and the chart are found once the step's scenario has arrived and been laid out.
  async function arrange() {
    show();
    clearTimeout(arranging);
    document.body.classList.add("arranging");
    await fishdash.live.settled();
    clearTimeout(arranging);
    arranging = setTimeout(() => {
      layOut();
      document.body.classList.remove("arranging");
      fishdash.fitting.measure();
      fishdash.controls.point(isHere() && step().point);
      if (!document.querySelector(".pointed")) document.querySelector("[data-needed]:not(.control-heading)")?.classList.add("pointed");
      fishdash.veil.bringIntoView(isHere() ? step()[isAsking() ? "show" : "watch"] : []);
      if (!lesson) fishdash.recorder.resume();
    }, 80);
  }

  function open(at, chosen) {
    Object.assign(lesson, { at, chosen, hint: undefined, typed: at === lesson.at ? lesson.typed : undefined });
    fishdash.clock.reset();
    if (isOver()) return arrange();
    if (chosen !== undefined) keepFirst(chosen);
    const { model, page, before, after, pinned } = step();
    const link = chosen === undefined ? before : after;
    fishdash.draft.store();
    if (!(model in lesson.own)) lesson.own[model] = memory.get(model);
    fishdash.presenter.pin(link === before ? null : pinned);
    judged = undefined;
    travelling = !isHere();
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
    const key = fishdash.firstAnswers.keyOf(walked);
    if (key !== lesson?.key) noteLook();
    // A lesson that was left goes on where it was.
    begin(walked, key, memory.get(`reached:${key}`) ?? 0);
  });

  function begin({ title, only, bare, whole_page, link, steps }, key, at) {
    lesson = { title, only, bare, whole_page, link, steps, key, own: lesson?.own ?? {}, from: lesson?.from ?? fishdash.settings.page };
    dialog().close();
    open(at < steps.length ? at : 0);
  }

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
    "restart-lesson"() {
      if (!confirm("Clear the answers kept in this browser, as for a new student? The next file will say that it is not the first try here.")) return;
      fishdash.firstAnswers.restart(lesson.key);
      lesson.student = "";
      open(0);
    },

    async "leave-lesson"({ stay }) {
      await fishdash.live.settled();
      noteLook();
      for (const [model, state] of Object.entries(lesson.own)) memory.set(model, state);
      const here = fishdash.settings.example.model in lesson.own;
      const { prefix, page } = fishdash.settings;
      const from = lesson.from ?? page;
      const goesBack = from !== page && stay !== "yes" && lesson.key;
      lesson = null;
      if (here) fishdash.draft.start(fishdash.settings.example, true);
      fishdash.presenter.pin(null);
      fishdash.live.request();
      await arrange();
      if (goesBack) location.assign(prefix + from);
    },
  });

  // A class may try what it likes before it predicts, so presenting frees the controls.
  document.addEventListener("click", ({ target }) => lesson && target.closest?.("[data-action=present]") && arrange());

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
    preview: (walked, at) => begin(walked, null, at),

    // A link to the lesson that is already under way does not start it again.
    follow(link) {
      travelling = true;
      setTimeout(() => (link === lesson?.link && lesson.key ? open(lesson.at, lesson.chosen) : start({ link })));
    },

    // Whenever the page comes to rest in a task, the model is asked whether the goal is met. In a
    // prediction it is asked whether anything has been changed, which could have shown the result.
    async judge() {
      if (!isHere() && !travelling) noteLook();
      if (!isAsking() || step().kind === "written" || fishdash.live.isStale()) return;
      const [mine, { key, at }, now] = [step(), lesson, fishdash.draft.state().good];
      if (judged === now || !fishdash.draft.state().link || now === fishdash.draft.state().origin) return;
      judged = now;
      const counts = isUnanswered();
      const { state } = await ask("task", { start: mine.before, goal: mine.goal ?? [], free: mine.goal ? mine.free : [] }).catch(() => ({}));
      if (mine.kind === "prediction") return state === "strayed" && counts && fishdash.firstAnswers.look(key, at);
      if (judged !== now || !isAsking() || step() !== mine) return;
      if (state !== "met") return (lesson.hint = state), show();
      keepFirst("met");
      lesson.chosen = "met";
      arrange();
    },
  };
})();
