// A question that an action asks before it opens a scenario. Each answer opens its own.
"use strict";

fishdash.question = {
  ask({ title, lines, items, answers }) {
    const { make } = fishdash.elements;
    document.getElementById("question-dialog")?.remove();
    /** @type {(label: string, then?: () => void) => HTMLButtonElement} */
    const button = (label, then) => make("button", { type: "button", onclick: () => (dialog.close(), then?.()) }, label);
    const choices = answers.map(([label, elsewhere]) => button(label, () => fishdash.share.goElsewhere(elsewhere)));
    const list = make("dl", {}, ...items.flatMap(([label, value]) => [make("dt", {}, label), make("dd", {}, value)]));
    // It can take the focus, so that a long list can be scrolled by keyboard.
    const body = make("div", { className: "import-body", tabIndex: 0 }, ...lines.map((line) => make("p", {}, line)), list);
    const foot = make("div", { className: "import-foot" }, button("Cancel"), ...choices);
    const dialog = make("dialog", { id: "question-dialog", className: "import question", ariaLabel: title }, make("h2", {}, title), body, foot);
    // The page's shortcuts, such as Undo, would change what the answers were made for.
    dialog.addEventListener("keydown", (event) => event.stopPropagation());
    choices[0].className = "main";
    document.body.append(dialog);
    dialog.showModal();
    choices[0].focus();
  },
};
