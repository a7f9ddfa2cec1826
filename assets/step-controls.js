// Finds the controls that a lesson's step needs. In a bare lesson, teaching.css hides all the others.
"use strict";

fishdash.stepControls = (() => {
  /**
   * Those that the page hides for now, such as another tab's, are included.
   * @returns {Map<string, HTMLElement[]>}
   */
  function all() {
    /** @type {Map<string, HTMLElement[]>} */
    const found = new Map();
    for (const [place, element] of fishdash.controls.placed()) {
      const control = element?.closest(".slider-row, .slider-field") ?? element?.closest(".field, .inline-select, .mantine-SegmentedControl-root");
      if (control instanceof HTMLElement && !control.closest(".slider-row[hidden]")) found.set(place, [...new Set([...(found.get(place) ?? []), control])]);
    }
    return found;
  }

  /**
   * A row in a list of sliders says only "Class 1", and an unknown only "Best guess". They need their headings too.
   * @param {HTMLElement} control
   * @returns {Element | null}
   */
  function headingOf(control) {
    let earlier = control.closest(".slider-list")?.previousElementSibling ?? null;
    while (earlier && !earlier.matches(".control-heading")) earlier = earlier.previousElementSibling;
    return earlier ?? control.closest(".unknown")?.querySelector(".control-heading") ?? null;
  }

  /**
   * Mark it and all that hold it, and open any fold that it is in.
   * @param {Element | null} part
   */
  function show(part) {
    part?.setAttribute("data-needed", "");
    for (let holder = part?.parentElement; holder && !holder.matches(".controls"); holder = holder.parentElement) {
      holder.setAttribute("data-holds-needed", "");
      if (holder instanceof HTMLDetailsElement) holder.open = true;
    }
  }

  return {
    all,

    keep(places, locked) {
      for (const each of document.querySelectorAll("[data-needed], [data-holds-needed]")) {
        for (const name of ["data-needed", "data-holds-needed", "inert"]) each.removeAttribute(name);
      }
      if (!places.length) return false;
      const controls = [...all()].flatMap(([place, found]) => {
        if (place.startsWith("view.") || !places.some((each) => each && `${place}.`.startsWith(`${each}.`))) return [];
        const atSide = found.filter((each) => each.closest(".controls"));
        return atSide.find((each) => !each.closest("[hidden]")) ?? (places.includes(place) ? atSide.slice(0, 1) : []);
      });
      for (const control of controls) {
        show(control);
        control.inert = locked;
        show(headingOf(control));
      }
      return controls.length > 0;
    },
  };
})();
