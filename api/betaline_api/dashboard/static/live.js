// This module keeps a page current by polling until the user leaves the page.

import { Refusal } from "./api.js";

const RETRY_MS = 3000;

// A pause lasts at least this many times as long as the last poll, so a slow server is asked less.
const PAUSE_PER_POLL = 2;

// Call `work` repeatedly, with a pause of `milliseconds` or of the number that `work` returns.
// Return a function that skips the current pause.
export function repeat(page, milliseconds, work) {
  let wake = () => {};
  let skipsPause = false;
  (async () => {
    while (!page.signal.aborted) {
      const start = performance.now();
      let pause = milliseconds;
      skipsPause = false;
      try {
        if (!document.hidden) pause = (await work()) ?? pause;
        page.report(work, null);
        pause = Math.max(pause, PAUSE_PER_POLL * (performance.now() - start));
      } catch (error) {
        if (page.signal.aborted) return;
        if (!(error instanceof Refusal)) throw error;
        page.report(work, error);
        if (!error.isTransient) return;
        pause = RETRY_MS;
      }
      if (!skipsPause) await new Promise((resolve) => setTimeout((wake = resolve), pause));
    }
  })();
  return () => {
    skipsPause = true;
    wake();
  };
}
