import type { Instance } from "../analysis/instance.js";
import { FIRST_PARAMETER } from "../ir/ir.js";
import { emitFunction, type FunctionText } from "./function.js";
import { chooseInlined, needsOwnFrame } from "./inlining.js";
import { findLargeRequests } from "./large-requests.js";
import { mergeFunctions } from "./merging.js";
import type { Output } from "./output.js";
import { convert, type Expression } from "./representation.js";
import { CALLEE_MARK } from "./scope.js";
import { identifierFrom } from "./text.js";

type NameOf = (instance: Instance) => string;

/** The functions that runtime/program.h declares. */
function entryPoints(output: Output, nameOf: NameOf): string[] {
  function call(instance: Instance, argument?: Expression): string {
    const args = instance.parameters.flatMap((cell, index) => {
      const as = output.heldAs(cell);
      return as === "none" || index !== FIRST_PARAMETER || argument === undefined
        ? []
        : [convert(argument, as)];
    });
    const check = output.exceptions.propagatesFrom(instance)
      ? " if (so_throwing) so_report_exception();"
      : "";
    return `${nameOf(instance)}(${args.join(", ")});${check}`;
  }
  const { start, runEventLoop, reportUncaught, dispatchInterrupt, writeByte, flushConsole, handleFault } =
    output.graph.roots;
  const ifCollected = (code: string): string => (output.needsCollector ? code : "");
  const { largestKnown, hasUnbounded } = findLargeRequests(output);
  const main = [
    ifCollected(`so_start_collector(${largestKnown}, ${hasUnbounded});`),
    ...output.statics.initializers,
    call(start),
    call(runEventLoop),
  ];
  return [
    `bool solder_make_room(size_t granules) { return ${ifCollected("so_make_room(granules)") || false}; }`,
    `bool solder_enlarge_by_moving(so_ref const *place, size_t bytes) { return ${ifCollected("so_enlarge_by_moving(place, bytes)") || false}; }`,
    `void solder_stress(void) { ${ifCollected("so_stress();")} }`,
    `void solder_settle_weak_entries(void) { ${output.maps.hasWeakEntries ? "so_settle_weak_entries();" : ""} }`,
    `void solder_main(void) { ${main.join(" ")} }`,
    `void solder_report(so_value error) { ${call(reportUncaught, { code: "error", as: "value" })} }`,
    `void solder_dispatch(int32_t number) { ${call(dispatchInterrupt, { code: "number", as: "int" })} }`,
    `void solder_write(int32_t byte) { ${call(writeByte, { code: "byte", as: "int" })} }`,
    `void solder_flush(void) { ${call(flushConsole)} }`,
    `void solder_handle_fault(bool is_reported) { ${call(handleFault, { code: "is_reported", as: "bool" })} }`,
  ];
}

/** Input: an analysed program with no refusals. Output: one C file, to be linked with the runtime. */
export function emitFile(output: Output): string {
  const { world, graph } = output;
  const texts = [...graph.instances].map((instance) => emitFunction(output, instance));
  const serving = mergeFunctions(texts, world.optimizations.merging);
  const functions = [...new Set(serving.values())];
  const names = new Map(
    functions.map((text, position) => [text, `${identifierFrom(text.instance.code.name)}_f${position}`]),
  );
  const nameOf: NameOf = (instance) => names.get(serving.get(instance) as FunctionText) as string;

  const headings = functions.map(
    ({ instance, returns, parameters }) => `${returns} ${nameOf(instance)}(${parameters})`,
  );
  const definitions = functions.map(({ body, callees }, position) => {
    return `${headings[position]} ${body.replace(CALLEE_MARK, (_, index) => nameOf(callees[Number(index)]))}`;
  });
  const inlined = chooseInlined(output, serving);
  const declarations = functions.map((text, position) => {
    const declaration = headings[position].slice(headings[position].indexOf("\n") + 1);
    if (!world.optimizations.inlining) return `${declaration} __attribute__((noipa));`;
    if (inlined.has(text)) return `inline __attribute__((always_inline)) ${declaration};`;
    // The build takes a function that checks the stack to do so on entry.
    const staysWhole = text.instance.checksStack || needsOwnFrame(output, text.instance);
    return staysWhole ? `${declaration} __attribute__((noinline));` : `${declaration};`;
  });
  // This may lay out further families.
  const maps = output.maps.definitions();
  const sections = [
    '#include "solder.h"',
    ...output.layouts.definitions(),
    maps.join("\n"),
    ...output.statics.definitions(),
    declarations.join("\n"),
    entryPoints(output, nameOf).join("\n"),
    ...definitions,
  ];
  return `${sections.join("\n\n")}\n`;
}
