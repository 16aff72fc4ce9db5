import { forEachStep, type Step } from "../specialize/steps.js";
import type { Output } from "./output.js";

/** No chip has as much RAM, so a bound above this says nothing. */
const MOST_RAM = 2 ** 22;

/** What the program may ask for in one piece. The collector keeps that much free of young objects, which may be pinned. */
export interface LargeRequests {
  /** In bytes, of those whose size has a bound. */
  largestKnown: number;
  hasUnbounded: boolean;
}

/** What grows step by step counts as nothing: the collector learns its size in time. */
function mostBytesOf(output: Output, step: Step): number {
  if (step.kind === "allocate") return step.shape.template.kind === "buffer" ? step.shape.length.type.max : 0;
  if (step.kind !== "primitive") return 0;
  // Every program that prints a number makes a short string whose length the analysis cannot bound.
  if (step.name === "allocateString") return step.args[0].type.max > MOST_RAM ? 0 : step.args[0].type.max;
  if (step.name !== "lengthenArray") return 0;
  const [array, length] = step.args;
  const isWide = array.type.shapes.some(({ elements }) => output.representationOf(elements.type) === "value");
  return length.type.max * (isWide ? 8 : 4);
}

export function findLargeRequests(output: Output): LargeRequests {
  const requests = { largestKnown: 0, hasUnbounded: false };
  function note(step: Step): void {
    const bytes = output.isLive(step) ? mostBytesOf(output, step) : 0;
    if (bytes > MOST_RAM) requests.hasUnbounded = true;
    else if (bytes > requests.largestKnown) requests.largestKnown = bytes;
  }
  for (const instance of output.graph.instances) {
    for (const { parts } of output.graph.plansOf(instance)) {
      for (const { steps } of parts) forEachStep(steps, note);
    }
  }
  return requests;
}
