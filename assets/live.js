// The browser's half of live updating; ui/live.py is the server's.
//
// Only one request is in flight, and when its reply comes the newest draft goes next. So a
// drag repaints as often as the network allows, and always ends on its last value.
"use strict";

fishdash.live = (() => {
  const FIRST_PATIENCE_MS = 10000;
  const RETRY_MS = 1500;
  const GLOSSED = ["reason", "mathematics"];
  const actions = [];
  const idlers = [];
  let flying = false;
  let wanted = false;
  let problems = [];

  const isDark = () => document.documentElement.dataset.mantineColorScheme === "dark";

  // A request that fails or is lost is sent again, with the draft as it then is.
  async function send(patience = FIRST_PATIENCE_MS) {
    const request = {
      scenario: fishdash.draft.state().now,
      fallback: fishdash.draft.good(),
      action: actions[0],
      job: fishdash.jobs.finished(),
      dark: isDark(),
      ...fishdash.presenter.request(),
    };
    flying = true;
    wanted = false;
    document.body.classList.add("busy");
    let reply;
    try {
      reply = await (await fishdash.post("live", request, AbortSignal.timeout(patience))).json();
    } catch (error) {
      document.body.classList.add("unanswered");
      return setTimeout(send, RETRY_MS, error.name === "TimeoutError" ? 2 * patience : patience);
    }
    receive(request, reply);
  }

  function showProblems(messages) {
    const lines = messages.slice(0, 3);
    if (messages.length > 3) lines.push(`… and ${messages.length - 3} more.`);
    const paragraphs = lines.map((children) => fishdash.component("P", { children }));
    const children = "The results below are from before this change.";
    const stale = fishdash.component("P", { children, className: "stale-note" });
    fishdash.show("problems", { children: lines.length ? [...paragraphs, stale] : [] });
    document.body.classList.toggle("stale", lines.length > 0);
  }

  function receive(request, reply) {
    flying = false;
    document.body.classList.remove("unanswered");
    if (request.action) actions.shift();
    if (!reply.failure) {
      problems = reply.problems;
      fishdash.draft.accept(request.scenario, reply);
    }
    // The next request travels while this reply is drawn.
    if (wanted || actions.length) send();

    showProblems(reply.failure ? [reply.failure] : problems.map((problem) => problem.message));
    const { notice, block, opened } = reply;
    if (reply.elsewhere) fishdash.share.goElsewhere(reply.elsewhere);
    if (block) fishdash.grids.place(block, request.action);
    if (notice) fishdash.notify("action", notice.title, notice.lines, notice.bad);
    else if (request.action) fishdash.dismiss("action");
    if (opened && !request.action.link) fishdash.share.leaveTrail();
    for (const [id, props] of reply.props ?? []) {
      if (id === "folds") fishdash.controls.unfold(props);
      else if (id === "row-names") fishdash.grids.nameRows(props);
      else if (GLOSSED.includes(id)) fishdash.show(id, { children: fishdash.glossed(props.children) });
      else fishdash.show(id, props);
    }
    fishdash.jobs.show(reply.job);
    fishdash.refresh();
    fishdash.charts.show(reply.figures ?? {});
    if (flying) return;
    document.body.classList.remove("busy");
    fishdash.share.keep();
    for (const idler of idlers.splice(0)) idler();
  }

  dash_clientside.fishdash.start = (settings) => {
    fishdash.settings = settings;
    fishdash.draft.start(settings.example);
    document.title = `${document.querySelector(".pages [aria-current=page] b").textContent} · fishdash`;
    fishdash.refresh();
    fishdash.live.request(fishdash.share.linkToOpen());
    fishdash.presenter.show();
    fishdash.lessons.show();
    document.body.classList.add("started");
    let dark = isDark();
    const redraw = () => dark !== isDark() && ((dark = isDark()), fishdash.live.request());
    new MutationObserver(redraw).observe(document.documentElement, { attributes: true });
    return dash_clientside.no_update;
  };

  fishdash.refresh = () => {
    const { past, future } = fishdash.draft.state();
    fishdash.controls.refresh();
    fishdash.grids.refresh();
    fishdash.show("undo", { disabled: !past.length });
    fishdash.show("redo", { disabled: !future.length });
  };

  return {
    // Ask for the draft to be shown, after an action on it if one is given.
    request(action) {
      if (action) actions.push(action);
      wanted = true;
      if (!flying) send();
    },

    busy: () => flying,
    problemKey: () => JSON.stringify(problems),
    isStale: () => problems.length > 0,
    problemAt: (path) => problems.find((problem) => `${problem.path}` === `${path}`)?.message,

    // A click on a button commits the box being typed in, so that edit is given a moment to start.
    settled: () =>
      new Promise((resolve) => setTimeout(() => (flying ? idlers.push(resolve) : resolve()), 30)),
  };
})();
