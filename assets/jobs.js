// Starts, follows and cancels long work (see ui/workers.py), and keeps its summary.
"use strict";

fishdash.jobs = (() => {
  let shown;
  let running;
  let finished = fishdash.memory.get("job");

  function display() {
    const state = running ? "running" : shown && !shown.ready ? "waiting" : "";
    if (document.body.dataset.job !== state) document.body.dataset.job = state;
  }

  async function start() {
    await fishdash.live.settled();
    if (running || !shown) return;
    running = { fingerprint: shown.fingerprint, control: new AbortController() };
    const bar = document.getElementById("job-progress");
    bar.value = 0;
    display();
    try {
      let last = {};
      const response = await fishdash.post("job", { scenario: fishdash.draft.good() }, running.control.signal);
      for await (last of fishdash.lines(response)) bar.value = last.progress ?? 1;
      if (!last.summary) throw new Error(last.failure ?? "The work stopped before it was finished.");
      finished = last;
      fishdash.memory.set("job", finished);
      if (shown) shown.ready = true;
      fishdash.live.request();
    } catch (error) {
      if (error.name !== "AbortError") fishdash.notify("job", "Could not finish the runs", [error.message], true);
    }
    running = null;
    display();
  }

  const cancel = () => running?.control.abort();
  Object.assign(fishdash.actions, { "start-job": start, "cancel-job": cancel });

  return {
    finished: () => finished,

    // Work on a scenario that has since been edited is of no use.
    show(job) {
      shown = job;
      if (job && job.fingerprint !== running?.fingerprint) cancel();
      if (job && job.fingerprint !== finished?.fingerprint) finished = undefined;
      display();
    },
  };
})();
