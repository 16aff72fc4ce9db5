import type { FunctionText } from "./function.js";

const WORDS_IN_REGISTERS = 4;

/** No fewer than the arguments take on a chip's stack. A generic value starts at an even word. */
function stackWordsOf({ parameters }: FunctionText): number {
  let words = 0;
  for (const parameter of parameters) words += parameter.startsWith("so_value ") ? 2 + (words % 2) : 1;
  return Math.max(0, words - WORDS_IN_REGISTERS);
}

/** The body of a function that calls another, and returns with `so_throwing` set if an exception leaves that. */
export function guardBody(text: FunctionText, callee: string): string {
  const names = text.parameters.map((parameter) => parameter.split(" ")[1]);
  const details = `${callee}, (${names.join(", ")}), ${Math.ceil(stackWordsOf(text) / 2)}`;
  return `{ ${text.returns === "void" ? `SO_GUARD(${details})` : `SO_GUARD_RESULT(${text.returns}, ${details})`}; }`;
}
