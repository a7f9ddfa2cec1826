// Marks the glossary's terms in a text, and shows what one means on hover, focus or touch.
"use strict";

fishdash.glossed = (() => {
  const tip = Object.assign(document.createElement("div"), { className: "term-tip", hidden: true });
  document.body.append(tip);
  let pattern;

  function explain({ target }) {
    const term = target.closest?.(".term");
    tip.hidden = !term;
    if (!term) return;
    tip.textContent = term.getAttribute("aria-description");
    const { left, bottom } = term.getBoundingClientRect();
    tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${Math.min(bottom + 4, innerHeight - tip.offsetHeight)}px`;
  }
  for (const type of ["mouseover", "focusin"]) document.addEventListener(type, explain);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && (tip.hidden = true));

  // Only the first use of each term is marked.
  function mark(text, seen) {
    const { glossary } = fishdash.settings;
    const terms = () => Object.keys(glossary).sort((a, b) => b.length - a.length);
    pattern ??= new RegExp(`\\b((?:${terms().join("|")})s?)\\b`, "i");
    return text.split(pattern).map((part, index) => {
      const forms = [part, part.toLowerCase()].flatMap((form) => [form, form.replace(/s$/, "")]);
      const term = index % 2 && forms.find((form) => Object.hasOwn(glossary, form));
      if (!term || seen.has(term)) return part;
      seen.add(term);
      const props = { className: "term", tabIndex: 0, "aria-description": glossary[term] };
      return fishdash.component("Span", { children: part, ...props });
    });
  }

  return function glossed(children, seen = new Set()) {
    if (typeof children === "string") return mark(children, seen);
    if (Array.isArray(children)) return children.flatMap((child) => glossed(child, seen));
    if (!["P", "Div"].includes(children?.type) || children.props.className === "equation") return children;
    return { ...children, props: { ...children.props, children: glossed(children.props.children, seen) } };
  };
})();
