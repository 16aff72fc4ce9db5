/** It holds only what the program stores in it. The compiler answers for the built-ins. */
export const globalObject = { [Symbol.toStringTag]: "global" };
