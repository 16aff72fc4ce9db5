/** Calendar time, in whole seconds since 1970 in UTC. It counts in deep sleep. Opening it again keeps the time. */
export interface RtcPort {
  /** Whether it has been written since it lost power. */
  isSet(): boolean;
  /** Returns the time, or a status. */
  read(): number;
  /** Every chip takes the years 2000 to 2099. Returns `Status.ok` or `invalidArgument`. */
  write(seconds: number): number;
}
