/** Has a key for each of a board's pins, once `solder config --write --target BOARD` has added them. */
// biome-ignore lint/suspicious/noEmptyInterface: apps merge their board's names into it
export interface PinNames {}

/** Any string. Editors offer those of `PinNames`, and `solder build` checks a literal against the board. */
export type PinName = keyof PinNames | (string & {});
