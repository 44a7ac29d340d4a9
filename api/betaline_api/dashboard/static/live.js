// Keeping a page current: work that repeats until the page is left.

import { Refusal } from "./api.js";

const RETRY_MS = 3000;

// Each repeat waits this many times as long as the last took, so a slow server is asked less.
const REST = 2;

// `work` may return another pause. The function returned here makes it run again at once.
export function repeat(page, milliseconds, work) {
  let wake = () => {};
  let isHurried = false;
  (async () => {
    while (!page.signal.aborted) {
      const start = performance.now();
      let pause = milliseconds;
      isHurried = false;
      try {
        if (!document.hidden) pause = (await work()) ?? pause;
        page.report(work, null);
        pause = Math.max(pause, REST * (performance.now() - start));
      } catch (error) {
        if (page.signal.aborted) return;
        if (!(error instanceof Refusal)) throw error;
        page.report(work, error);
        if (!error.mayPass) return;
        pause = RETRY_MS;
      }
      if (!isHurried) await new Promise((resolve) => setTimeout((wake = resolve), pause));
    }
  })();
  return () => {
    isHurried = true;
    wake();
  };
}
