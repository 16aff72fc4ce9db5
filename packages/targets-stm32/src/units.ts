/** What sets a unit apart from others of its version. */
export const Trait = {
  /** A timer of 32 bits. */
  wide: 1,
  /** A timer whose outputs also need BDTR.MOE. */
  gated: 2,
  /** An LPUART. */
  lowPower: 4,
} as const;

/** One instance of a peripheral. On an F1, each set of pins that it can be remapped to has its own, of the same name. */
export interface Unit {
  readonly name: string;
  readonly base: number;
  /** -1 if it has none. On a G0, see `SharingNvic`. */
  readonly interrupt: number;
  /** The addresses of the RCC's registers that gate its clock and that reset it, and its bit in both. */
  readonly clockRegister: number;
  /** 0 if it has no reset. */
  readonly resetRegister: number;
  readonly clockMask: number;
  readonly traits: number;
}
