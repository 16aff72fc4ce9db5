import type { PrimitiveName } from "../analysis/primitives.js";
import { type Operation, operationsOf, type TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import type { Output } from "./output.js";
import { convert, type Expression } from "./representation.js";
import { smallArithmetic } from "./small-arithmetic.js";

/** An array of up to this many elements can be copied wherever a heap has room for much else. */
const SHORT_ARRAY = 256;
const GROWING: PrimitiveName[] = ["growArray", "append", "lengthenArray", "padArray", "tableKeys"];

/** The table of interrupt handlers grows in nearly every program, and must not link the code for long arrays. */
function growsLongArrays({ functions }: TypedProgram): boolean {
  const growsLong = (operation: Operation): boolean =>
    operation.kind === "primitive" &&
    GROWING.includes(operation.name) &&
    operation.args[0].type.shapes.some(({ length }) => length.type.max > SHORT_ARRAY);
  return functions.some((fn) => operationsOf(fn).some(growsLong));
}

/** The functions that runtime/program.h declares. */
export function entryPoints(output: Output, nameOf: (fn: TypedFunction) => string): string[] {
  function call(fn: TypedFunction, argument?: Expression): string {
    const args = argument ? fn.parameters.map(({ as }) => convert(argument, as)) : [];
    return `${nameOf(fn)}(${args.join(", ")});`;
  }
  const { entries, needsCollector } = output.program;
  const ifCollected = (code: string): string => (needsCollector ? code : "");
  const enlarges = needsCollector && growsLongArrays(output.program);
  const main = [
    ifCollected("so_start_collector();"),
    ...output.statics.initializers,
    call(entries.start),
    call(entries.runEventLoop),
  ];
  return [
    ...smallArithmetic(output.program),
    `bool solder_make_room(size_t granules) { return ${ifCollected("so_make_room(granules)") || false}; }`,
    `bool solder_enlarge_by_moving(so_ref const *array, size_t bytes) { return ${enlarges ? "so_enlarge_by_moving(array, bytes)" : false}; }`,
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
