// Leads the user from the survey's headline to its questions.
"use strict";

fishdash.actions["show-questions"] = () => {
  fishdash.dismiss("action");
  const questions = document.getElementById("questions");
  questions?.setAttribute("open", "");
  questions?.scrollIntoView({ block: "start" });
  const lists = questions?.querySelectorAll("input[role=combobox]") ?? [];
  const open = [...lists].find((list) => list instanceof HTMLInputElement && list.value === "I don't know");
  if (open instanceof HTMLElement) open.focus({ preventScroll: true });
};
