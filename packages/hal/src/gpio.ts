export type Pull = "none" | "up" | "down";
export type Drive = "push-pull" | "open-drain";

/** One general-purpose pin. `true` is the high level. An interrupt handler may call `read` and `write`. */
export interface Pin {
  configureInput(pull: Pull): void;
  /** The level is latched before the driver is enabled, so the other level never shows on the wire. */
  configureOutput(level: boolean, drive: Drive): void;
  /** Stops driving and pulling the pin. */
  disconnect(): void;
  /** The level on the wire, for an output too. */
  read(): boolean;
  /** Disturbs no other pin, even when an interrupt handler writes to one meanwhile. */
  write(level: boolean): void;
}

export interface LedWiring {
  readonly pin: Pin;
  /** Whether a low level lights the LED. */
  readonly activeLow?: boolean;
  /** In a matrix, the pin at the LED's other end. It is held at the level that lets current flow. */
  readonly common?: Pin;
}
