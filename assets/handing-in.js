// The file that a student hands in, and the teacher's tally of a class's files (see lessons/tally.py).
"use strict";

/**
 * @typedef {{ask: string, kind: string, looked: string[], counts: [string, number, boolean][], written: [string, string][]}} TalliedQuestion
 * @typedef {{title: string, students: string[], restarted: string[], older: string[], questions: TalliedQuestion[], csv: string}} TalliedLesson
 */

fishdash.answers = (() => {
  const LARGEST = 200_000;
  const PRACTICE = "This is for practice, not for a grade: such a file can be edited or forged.";
  /** @type {Message[]} */
  let files = [];
  /** @type {{dialog: HTMLDialogElement, results: HTMLElement} | undefined} */
  let parts;

  /**
   * @param {string} text
   * @returns {string}
   */
  const asFileName = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60).replace(/^-|-$/g, "");

  /**
   * @param {string} about
   * @param {string[]} students
   * @returns {HTMLElement[]}
   */
  const remark = (about, students) => (students.length ? [fishdash.elements.make("p", { className: "caption" }, `${about}: ${students.join(", ")}`)] : []);

  /**
   * @param {TalliedQuestion} question
   * @param {number} students
   * @returns {HTMLElement}
   */
  function counted({ ask, kind, looked, counts, written }, students) {
    const { make } = fishdash.elements;
    const bars = counts.map(([text, count, right]) => {
      const bar = make("meter", { max: students, value: count, ariaHidden: "true" });
      return make("tr", { className: right ? "right" : "" }, make("th", { scope: "row" }, right ? `✓ ${text}` : text), make("td", {}, bar), make("td", {}, String(count)));
    });
    const words = written.map(([student, text]) => make("p", { className: "written" }, make("b", {}, `${student}: `), text));
    const label = kind === "prediction" ? [make("caption", { className: "caption" }, "First predictions")] : [];
    const table = bars.length ? [make("table", {}, ...label, ...bars)] : [];
    return make("li", {}, make("p", {}, ask), ...table, ...remark("May have looked before predicting", looked), ...words);
  }

  /**
   * @param {TalliedLesson} lesson
   * @returns {HTMLElement}
   */
  function section({ title, students, restarted, older, questions, csv }) {
    const { make } = fishdash.elements;
    const onclick = () => fishdash.share.hand(new Blob([csv], { type: "text/csv" }), `${asFileName(title)}-answers.csv`);
    const head = make("div", { className: "panel-head" }, make("h3", {}, title), make("button", { type: "button", className: "plain-button", onclick }, "Download the CSV"));
    const who = make("p", { className: "caption" }, `${students.length} handed in: ${students.join(", ")}`);
    const remarks = [...remark("Not the first try in that browser", restarted), ...remark("Older files, which do not say who looked first", older)];
    return make("section", {}, head, who, ...remarks, make("ol", {}, ...questions.map((each) => counted(each, students.length))));
  }

  /** @param {FileList | null | undefined} added */
  async function add(added) {
    const { make } = fishdash.elements;
    try {
      const more = await Promise.all([...(added ?? [])].map((file) => fishdash.share.inBase64(file, LARGEST)));
      const reply = await fishdash.lessons.ask("tally", { handed_in: [...files, ...more] });
      const { lessons, notes } = /** @type {{lessons: TalliedLesson[], notes: string[]}} */ (reply);
      files.push(...more);
      parts?.results.replaceChildren(...notes.map((note) => make("p", { className: "warning" }, note)), ...lessons.map(section));
    } catch (error) {
      parts?.results.prepend(make("p", { className: "problems", role: "alert" }, `Could not read those files. ${/** @type {Error} */ (error).message}`));
    }
  }

  /** @returns {{dialog: HTMLDialogElement, results: HTMLElement}} */
  function build() {
    const { make } = fishdash.elements;
    const picker = make("input", { type: "file", multiple: true, hidden: true, onchange: () => add(picker.files).then(() => (picker.value = "")) });
    const button = (/** @type {string} */ text, /** @type {() => void} */ onclick) => make("button", { type: "button", className: "plain-button", onclick }, text);
    const zone = make("div", { className: "drop-zone" }, "Drop the students' files here, or", button("Choose files", () => picker.click()), picker);
    const results = make("div", { className: "tally" });
    const head = make("div", { className: "panel-head" }, make("h2", {}, "A class's answers"), button("Close", () => dialog.close()));
    const dialog = make("dialog", { ariaLabel: "A class's answers" }, head, zone, make("p", { className: "caption" }, `Nothing is stored. ${PRACTICE}`), results);
    dialog.addEventListener("dragover", (event) => event.preventDefault());
    dialog.addEventListener("drop", (event) => (event.preventDefault(), add(event.dataTransfer?.files)));
    document.body.append(dialog);
    return { dialog, results };
  }

  fishdash.actions.tally = () => {
    parts ??= build();
    files = [];
    parts.results.replaceChildren();
    parts.dialog.showModal();
  };

  return {
    handIn({ steps, key, student }) {
      const { answers } = fishdash.firstAnswers.of(key);
      const scored = steps.flatMap((step, at) => (step.kind === "written" ? [] : [answers[at] === (step.kind === "task" ? "met" : step.answer)]));
      const score = scored.length ? ` You got ${scored.filter(Boolean).length} of the ${scored.length} marked steps right.` : "";
      const name = { id: "student", "aria-label": "Your name", placeholder: "Your name", maxLength: 100, autoComplete: "off", value: student ?? "" };
      return [
        fishdash.component("P", { children: `That is the end.${score} Your first answers are the ones that count. To hand it in, save your answers and send the file to your teacher.` }),
        fishdash.component("Input", name),
        fishdash.component("P", { children: PRACTICE, className: "caption" }),
      ];
    },

    save({ title, steps, key, student = "" }) {
      const { answers, looked, restarts } = fishdash.firstAnswers.of(key);
      const box = /** @type {HTMLInputElement} */ (document.getElementById("student"));
      box.setCustomValidity(student.trim() ? "" : "Give your name first.");
      if (!box.reportValidity()) return;
      const questions = steps.map(({ kind, ask, choices, answer }) => ({ kind, ask, choices, right: answer }));
      const file = { fishdash_answers: 1, lesson: title, student: student.trim(), questions, answers: steps.map((_, at) => answers[at] ?? null), looked, restarts };
      fishdash.share.hand(new Blob([JSON.stringify(file, null, 1)], { type: "application/json" }), `${asFileName(`${student} ${title}`)}.json`);
    },
  };
})();
