/** Resets the chip unless it is kicked in time, in sleep too. Nothing but a reset stops it. */
export interface WatchdogPort {
  readonly maximumTimeoutMs: number;
  /**
   * Returns the timeout chosen, which is no shorter than the one asked for and less than twice as long. Or
   * `Status.invalidArgument`, or `busy` if it runs already.
   */
  start(timeoutMs: number): number;
  /** Starts the timeout afresh. An interrupt handler may call this. */
  kick(): void;
  /** Whether the last reset was the watchdog's. */
  causedReset(): boolean;
}
