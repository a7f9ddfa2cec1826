// Plain elements, made without Dash.
//
// It writes the words that change with every edit straight into the page. Through Dash, each change
// would make every component on the page check itself, which is most of the cost of a drag.
"use strict";

fishdash.elements = (() => {
  const ATTRIBUTES = /^(aria-|data-|href$|title$|type$|role$|id$|placeholder$|maxLength$|rows$|value$|autoComplete$)/;

  /**
   * Strings stay text.
   * @param {unknown} part
   * @returns {(Node | string)[]}
   */
  function nodes(part) {
    if (part === null || part === undefined || part === "") return [];
    if (Array.isArray(part)) return part.flatMap(nodes);
    if (typeof part !== "object") return [String(part)];
    const { type, props } = /** @type {DashComponent} */ (part);
    const element = document.createElement(type);
    element.className = String(props.className ?? "");
    if (props.hidden) element.hidden = true;
    if (props.tabIndex === 0) element.tabIndex = 0;
    for (const [name, value] of Object.entries(props.style ?? {})) {
      Object.assign(element.style, { [name]: typeof value === "number" ? `${value}px` : value });
    }
    for (const [name, value] of Object.entries(props)) if (ATTRIBUTES.test(name)) element.setAttribute(name, String(value));
    element.append(...nodes(props.children));
    return [element];
  }

  /**
   * Change only the words and attributes that differ, if the elements are the same. It spares the
   * browser from styling them afresh. If it fails, it may have changed some.
   * @param {Node} old
   * @param {Node} fresh
   * @returns {boolean}
   */
  function reword(old, fresh) {
    if (old.childNodes.length !== fresh.childNodes.length) return false;
    return [...fresh.childNodes].every((node, at) => {
      const was = old.childNodes[at];
      if (was.nodeName !== node.nodeName) return false;
      if (was.nodeValue !== node.nodeValue) was.nodeValue = node.nodeValue;
      if (!(was instanceof Element && node instanceof Element)) return true;
      for (const { name, value } of node.attributes) if (was.getAttribute(name) !== value) was.setAttribute(name, value);
      return was.attributes.length === node.attributes.length && reword(was, node);
    });
  }

  return {
    write(id, children) {
      const element = typeof id === "string" ? document.getElementById(id) : null;
      if (!element?.hasAttribute("data-plain")) return false;
      const fresh = document.createDocumentFragment();
      fresh.append(...nodes(children));
      if (!(fishdash.dragging.isOn() && reword(element, fresh))) element.replaceChildren(fresh);
      return true;
    },

    make(tag, props = {}, ...children) {
      const element = document.createElement(tag);
      Object.assign(element, props);
      element.append(...children);
      return element;
    },
  };
})();
