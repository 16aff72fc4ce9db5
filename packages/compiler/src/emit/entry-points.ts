import type { TypedFunction } from "../typed/ir.js";
import type { Output } from "./output.js";
import { convert, type Expression } from "./representation.js";
import { smallArithmetic } from "./small-arithmetic.js";

/** The functions that runtime/program.h declares. */
export function entryPoints(output: Output, nameOf: (fn: TypedFunction) => string): string[] {
  function call(fn: TypedFunction, argument?: Expression): string {
    const args = argument ? fn.parameters.map(({ as }) => convert(argument, as)) : [];
    return `${nameOf(fn)}(${args.join(", ")});`;
  }
  const { entries, needsCollector } = output.program;
  const ifCollected = (code: string): string => (needsCollector ? code : "");
  const main = [
    ifCollected("so_start_collector();"),
    ...output.statics.initializers,
    call(entries.start),
    call(entries.runEventLoop),
  ];
  return [
    ...smallArithmetic(output.program),
    `bool solder_make_room(size_t granules) { return ${ifCollected("so_make_room(granules)") || false}; }`,
    `bool solder_enlarge_by_moving(so_ref const *array, size_t bytes) { return ${ifCollected("so_enlarge_by_moving(array, bytes)") || false}; }`,
    `void solder_stress(void) { ${ifCollected("so_stress();")} }`,
    `void solder_settle_weak_entries(void) { ${output.maps.hasWeakEntries ? "so_settle_weak_entries();" : ""} }`,
    `void solder_main(void) { ${main.join(" ")} }`,
    `void solder_report(so_value error) { ${call(entries.reportUncaught, { code: "error", as: "value" })} }`,
    `void solder_dispatch(int32_t number) { ${call(entries.dispatchInterrupt, { code: "number", as: "int" })} }`,
    `void solder_call_back(int32_t number) { ${call(entries.dispatchCallback, { code: "number", as: "int" })} }`,
    `void solder_write(int32_t byte) { ${call(entries.writeByte, { code: "byte", as: "int" })} }`,
    `void solder_flush(void) { ${call(entries.flushConsole)} }`,
    `void solder_handle_fault(bool is_reported) { ${call(entries.handleFault, { code: "is_reported", as: "bool" })} }`,
  ];
}
