// Presentation mode, the pinned "before", the panel of mathematics, and sharing with a room.
"use strict";

fishdash.presenter = (() => {
  const { memory } = fishdash;
  const TYPE_SCALE = 1.4;
  const LINE_SCALE = 1.7;
  const FRAMES = 80;
  const FRAME_MS = 110;
  const OVER_TIME = /^(Year|Month|Week|Day|Step)/;
  const ONLY_HERE =
    "Only this computer can reach that address. Start fishdash with “--host 0.0.0.0”, and type below the address that it prints for the room.";
  const state = { presenting: false, mathematics: false, pinned: null, ...memory.get("presenter") };
  // The first and last time of each chart over time that is drawn, and how far they are shown.
  const spans = new Map();
  let now = null;
  let timer = null;

  const pinned = () => (state.pinned?.model === fishdash.settings.example.model ? state.pinned : null);

  function show() {
    memory.set("presenter", state);
    document.body.classList.toggle("presenting", state.presenting);
    document.body.classList.toggle("with-mathematics", state.mathematics);
    fishdash.show("present", { "aria-pressed": state.presenting });
    fishdash.show("mathematics-tool", { "aria-pressed": state.mathematics });
    fishdash.show("pin", { children: pinned() ? "Unpin “before”" : "Pin as “before”" });
    fishdash.show("play", { children: timer ? "Pause" : "Play" });
    fishdash.show("clock", { children: now === null ? "" : `${span()?.unit} ${now}` });
  }

  function enlarge(part) {
    if (Array.isArray(part) && typeof part[0] !== "object") return;
    for (const [key, inner] of Object.entries(part)) {
      if (!inner || typeof inner !== "object") continue;
      if (/font$/.test(key) && inner.size) inner.size *= TYPE_SCALE;
      if (key === "line" && inner.width) inner.width *= LINE_SCALE;
      if (key === "margin") for (const side of ["l", "b"]) inner[side] *= TYPE_SCALE;
      enlarge(inner);
    }
  }

  function span() {
    const shown = [...spans].find(([key]) => document.getElementById(`${key}-frame`).offsetParent);
    return shown?.[1];
  }

  function moveTo(time) {
    now = time;
    if (now === null || now >= span()?.last) timer = clearInterval(timer);
    fishdash.charts.redraw();
    fishdash.presenter.drawn();
    show();
  }

  function stepBy(steps) {
    if (!span()) return moveTo(null);
    const { first, last } = span();
    const from = now ?? (steps > 0 ? first - steps : last);
    moveTo(Math.max(first, Math.min(last, from + steps)));
  }

  function pin(scenario) {
    state.pinned = scenario;
    show();
  }

  async function showCode() {
    const address = document.getElementById("room-address").value.split("#")[0].trim();
    let note;
    try {
      const reply = await (await fishdash.post("qr", { scenario: fishdash.draft.good(), address })).json();
      if (reply.failure) throw new Error(reply.failure);
      fishdash.show("room-code", { src: reply.picture });
      fishdash.show("room-link", { href: /^https?:\/\//.test(address) ? reply.link : null });
      note = reply.whole
        ? "Each student gets a copy of this scenario to change. "
        : "This scenario is too large for a QR code, so the code only opens the page. Send the link, or a saved file. ";
    } catch (error) {
      note = `Could not make the code. ${error.message} `;
    }
    const local = /^https?:\/\/(localhost|127\.|\[::1\])/.test(address);
    fishdash.show("room-warning", { children: local ? ONLY_HERE : null });
    fishdash.show("room-note", { children: note });
  }

  Object.assign(fishdash.actions, {
    present() {
      state.presenting = !state.presenting;
      if (!state.presenting && pinned()) fishdash.actions.pin();
      moveTo(null);
    },
    mathematics() {
      state.mathematics = !state.mathematics;
      show();
      fishdash.live.request();
    },
    async pin() {
      await fishdash.live.settled();
      pin(pinned() ? null : fishdash.draft.good());
      fishdash.live.request();
    },
    play() {
      if (timer || !span()) return (timer = clearInterval(timer)), show();
      if (now >= span().last) now = null;
      const stride = Math.ceil((span().last - span().first) / FRAMES);
      timer = setInterval(stepBy, FRAME_MS, stride);
      stepBy(stride);
    },
    step: ({ by }) => ((timer = clearInterval(timer)), stepBy(Number(by))),
    "whole-run": () => moveTo(null),
    room() {
      const host = state.host ?? location.origin;
      dash_clientside.set_props("room-address", { value: host + location.pathname });
      document.getElementById("room-dialog").showModal();
      setTimeout(showCode, 50);
    },
  });

  document.addEventListener("input", ({ target }) => {
    if (target.id !== "room-address") return;
    state.host = target.value.match(/^https?:\/\/[^/]+/)?.[0];
    show();
    showCode();
  });

  return {
    show,
    drawn: () => state.presenting && fishdash.show("time-controls", { hidden: !span() }),
    pin,
    request: () => ({ mathematics: state.mathematics, pinned: pinned() && { ...pinned(), view: fishdash.draft.get(["view"]) } }),

    // Change a figure in place for presenting. Later times are covered, so the axes stay still.
    dress(key, figure) {
      const { data, layout } = figure;
      const [unit] = layout.xaxis?.title?.text.match(OVER_TIME) ?? [];
      const times = unit && state.presenting ? data.flatMap((trace) => trace.x ?? []).filter(Number.isFinite) : [];
      const [first, last] = layout.xaxis?.range ?? [Math.min, Math.max].map((end) => times.reduce((a, b) => end(a, b), times[0]));
      if (times.length) spans.set(key, { unit, first: Math.ceil(first), last: Math.floor(last) });
      else spans.delete(key);
      if (state.presenting) enlarge(figure);
      if (now === null || !times.length || now >= last) return;
      const whole = { yref: "paper", y0: 0, y1: 1, x0: now };
      layout.shapes = [
        ...(layout.shapes ?? []),
        { ...whole, type: "rect", x1: last, fillcolor: layout.paper_bgcolor, line: { width: 0 } },
        { ...whole, type: "line", x1: now, line: { color: layout.font.color, width: 1 } },
      ];
    },
  };
})();
