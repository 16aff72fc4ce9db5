export interface Cancellable {
  cancel(): unknown;
}

/** What calls back later. An `EventQueue` of `@solder-os/events` is one. */
export interface CallQueue {
  callIn(delayMs: number, callback: () => void): Cancellable;
}

export const standardTimers: CallQueue = {
  callIn(delayMs, callback) {
    const timer = setTimeout(callback, delayMs);
    return { cancel: () => clearTimeout(timer) };
  },
};
