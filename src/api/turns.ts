/** Shares the event loop among the calls that are under way. While none waits, it holds nothing. */

export const SLICE_MILLISECONDS = 10;
/** Less than a slice, since a beat that falls between two calls is missed. */
const BEAT_MILLISECONDS = 4;

interface Waiter {
  readonly resume: () => void;
  readonly isOver: () => boolean;
}

interface Line {
  readonly waiters: Waiter[];
  readonly scheduler: unknown;
}

/** Set while a call waits. */
let line: Line | undefined;

export function othersWait(): boolean {
  return line !== undefined;
}

/**
 * Waits in line, so that the event loop has a turn between any two slices, however many calls there are. A call
 * that `isOver` skips the line.
 */
export function ownTurn(isOver: () => boolean): Promise<void> {
  return new Promise((resume) => {
    // A turn may never come from the fake timers of a test that has ended.
    const scheduler = globalThis.setImmediate;
    if (line && line.scheduler === scheduler) line.waiters.push({ resume, isOver });
    else void serve({ waiters: [{ resume, isOver }], scheduler });
  });
}

async function serve(own: Line): Promise<void> {
  line = own;
  for (let polled = performance.now(); own.waiters.length > 0; ) {
    await eventLoopTurn();
    if (performance.now() - polled >= SLICE_MILLISECONDS) {
      polled = performance.now();
      for (const waiter of own.waiters.splice(0)) {
        if (waiter.isOver()) waiter.resume();
        else own.waiters.push(waiter);
      }
    }
    own.waiters.shift()?.resume();
  }
  if (line === own) line = undefined;
}

/**
 * For work that ended before its slice did: whether the clock passed a multiple of a beat meanwhile. So a loop of
 * small calls gives the event loop its turns, though no call knows of the others.
 */
export function owesTurn(start: number, end: number): boolean {
  return Math.floor(start / BEAT_MILLISECONDS) < Math.floor(end / BEAT_MILLISECONDS);
}

/** Browsers delay nested timers by 4 ms, and by a second in a hidden tab. A message has no such delay. */
export function eventLoopTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      // Work that began in an I/O callback gets its first immediate before any timer.
      setImmediate(() => setImmediate(resolve));
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
