// The live requests that are on their way, and when another may join them.
//
// On a slow network a drag would repaint only once in each round trip. So while the server says that it
// has time to spare (see ui/occupancy.py), a drag sends several requests, evenly spaced. Replies may then
// overtake each other, and no part of the page is ever given an older result than it has.
"use strict";

fishdash.flights = (() => {
  // A browser has six connections to a server, and one is left for other work.
  const MOST_AT_ONCE = 5;
  const FRAME_MS = 25;
  /**
   * For each part of the page, the number of the request whose result it shows.
   * @type {Map<string, number>}
   */
  const shown = new Map();
  let [sent, flying, sentAt, roundTripMs] = [0, 0, 0, 0];
  let spare = false;

  return {
    any: () => flying > 0,

    untilAnother: () => (spare && flying < MOST_AT_ONCE ? sentAt + Math.max(FRAME_MS, roundTripMs / MOST_AT_ONCE) - performance.now() : Infinity),

    begin() {
      const [number, began] = [++sent, (sentAt = performance.now())];
      /**
       * @param {string} part
       * @returns {boolean}
       */
      const mayShow = (part) => number >= (shown.get(part) ?? 0) && Boolean(shown.set(part, number));
      let invites = false;
      flying++;
      return {
        mayShow,
        fresh: (figures) => Object.fromEntries(Object.entries(figures).filter(([key]) => mayShow(`chart ${key}`))),
        heard: (response) => ((spare = invites = response.headers.has("Fishdash-Spare")), response),
        end(isWhole) {
          flying--;
          if (isWhole && invites) roundTripMs = (roundTripMs + performance.now() - began) / 2;
          else spare = false;
        },
      };
    },
  };
})();
