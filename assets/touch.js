// Mantine's slider jumps to wherever a finger lands, so a scroll that began on one changed the
// model. Here it never sees a touch. A finger that goes sideways is passed on to it as a mouse.
"use strict";

(() => {
  const SURE_PX = 7;
  /** @type {{track: Element, x: number, y: number, sliding: boolean} | undefined} */
  let finger;

  /**
   * @param {Event} event
   * @returns {Element | null | undefined}
   */
  const trackOf = ({ target }) =>
    target instanceof Element ? target.closest(".mantine-Slider-root")?.querySelector(".mantine-Slider-trackContainer") : null;

  /**
   * @param {string} type
   * @param {PointerEvent} event
   */
  function asMouse(type, { clientX, clientY }) {
    finger?.track.dispatchEvent(new MouseEvent(type, { clientX, clientY, bubbles: true, cancelable: true, buttons: 1 }));
  }

  for (const type of ["touchstart", "touchmove", "touchend"]) {
    document.addEventListener(type, (event) => trackOf(event) && event.stopPropagation(), { capture: true, passive: true });
  }

  document.addEventListener("pointerdown", (event) => {
    const track = event.pointerType === "mouse" ? null : trackOf(event);
    finger = track ? { track, x: event.clientX, y: event.clientY, sliding: false } : undefined;
  });

  document.addEventListener("pointermove", (event) => {
    if (!finger) return;
    const [across, down] = [Math.abs(event.clientX - finger.x), Math.abs(event.clientY - finger.y)];
    if (finger.sliding) asMouse("mousemove", event);
    else if (down > SURE_PX && 1.5 * down >= across) finger = undefined;
    else if (across > SURE_PX && across > 1.5 * down) {
      finger.sliding = true;
      asMouse("mousedown", event);
    }
  });

  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    document.addEventListener(type, (event) => {
      if (finger?.sliding) asMouse("mouseup", event);
      finger = undefined;
    });
  }
})();
