/** A fault in what the user typed or saved. */
export class InputError extends Error {}
