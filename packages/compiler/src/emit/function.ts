import { isRaise } from "../analysis/cloning.js";
import type { Block, Edge, Operand, Operation, Position, Terminator, TypedFunction } from "../typed/ir.js";
import { Kind, type Type } from "../types/type.js";
import { NO_LINE } from "./lines.js";
import { emitOperation, frameMember } from "./operations.js";
import type { Output } from "./output.js";
import { convert, cTypes } from "./representation.js";
import { declareRoots, SHARED_RECORD } from "./roots.js";
import { assignment, Scope } from "./scope.js";
import { quotePath } from "./text.js";
import { testFor, wordTestFor } from "./type-tests.js";

/** A C function with no name yet, in which marks stand for the callees. */
export interface FunctionText {
  fn: TypedFunction;
  /** A `#line` for its heading, or nothing. */
  directive: string;
  returns: string;
  parameters: string[];
  body: string;
  callees: TypedFunction[];
}

class FunctionEmitter {
  readonly #scope: Scope;
  readonly #labels: Map<Block, string>;
  #text = "";
  #file: string | undefined;
  #line: number | undefined;

  constructor(
    readonly output: Output,
    readonly fn: TypedFunction,
  ) {
    this.#scope = new Scope(output, fn);
    this.#labels = new Map(fn.blocks.map((block, index) => [block, `b${index}`]));
  }

  emit(): FunctionText {
    const { fn } = this;
    const directive = this.#directive(fn.code);
    for (const block of fn.blocks) this.#block(block);
    const opening = [...this.#scope.declarations, ...declareRoots(this.#scope), ...this.#prologue()];
    const parameters = fn.parameters.map(({ as }, index) => `${cTypes[as]} p${index}`);
    if (fn.countsDepth) parameters.push("uint32_t depth");
    if (fn.sharesRoots) parameters.push(SHARED_RECORD);
    return {
      fn,
      directive,
      returns: cTypes[fn.result.as],
      parameters,
      body: `{ ${opening.join(" ")}${this.#text}\n}`,
      callees: this.#scope.callees,
    };
  }

  #prologue(): string[] {
    const { output, fn } = this;
    const statements: string[] = [];
    if (fn.onOverflow !== undefined) {
      const isFull = fn.countsDepth ? "so_is_too_deep(++depth)" : "so_is_stack_full()";
      statements.push(
        `if (${isFull}) ${fn.onOverflow === "throw" ? "so_throw_overflow" : "so_stack_overflow"}();`,
      );
    }
    if (output.lines && fn.code.source.isBuiltin)
      statements.push(`so_half line = ${fn === output.program.entries.runEventLoop ? NO_LINE : "so_line"};`);
    return statements;
  }

  /** Nothing if the C is on that line of the source already. */
  #directive({ source, at }: Position): string {
    const location = source.locate(at);
    if (location === undefined || (location.line === this.#line && location.file === this.#file)) return "";
    const file = location.file === this.#file ? "" : ` ${quotePath(location.file)}`;
    this.#file = location.file;
    this.#line = location.line;
    return `#line ${location.line}${file}\n`;
  }

  /** One line of C for each line of the source, so that none runs on into the next. */
  #write(position: Position, code: string): void {
    if (code === "") return;
    const directive = this.#directive(position);
    this.#text += directive === "" ? ` ${code}` : `\n${directive}  ${code}`;
  }

  #block(block: Block): void {
    const scope = this.#scope;
    scope.isHot = block.heat === "hot" && this.output.facts.world.optimizations.fastPaths;
    this.#text += ` ${this.#labels.get(block)}:;`;
    for (const operation of block.operations)
      this.#write(operation.position, this.#profiling(operation) + emitOperation(scope, operation));
    this.#write(block.terminator.position, this.#terminator(block.terminator));
  }

  /** What a built-in allocates counts for the line that called it. */
  #profiling(operation: Operation): string {
    const { lines, collections } = this.output;
    if (lines === undefined || (operation.kind !== "allocate" && !collections.mayCollect(operation)))
      return "";
    const { source, at } = operation.position;
    return `so_line = ${source.isBuiltin ? "line" : lines.numberOf(source.locate(at))}; `;
  }

  #terminator(terminator: Terminator): string {
    const scope = this.#scope;
    const { kind, args, edges, position } = terminator;
    switch (kind) {
      case "jump":
        return this.#jump(edges[0]);
      case "choose":
        return this.#choose(terminator);
      case "guard":
        return `if (so_rarely(so_throwing)) ${this.#jump(edges[1])} ${this.#jump(edges[0])}`;
      case "resume": {
        const cases = edges.map(
          (edge, index) => `${index === 0 ? "default" : `case ${index}`}: ${this.#jump(edge)}`,
        );
        return `switch (so_resume_at(${frameMember(scope, args[0], "progress")})) { ${cases.join(" ")} }`;
      }
      case "throw": {
        const namesLine = position.source.isInApp(position.at) || isRaise(this.fn.code);
        const call = this.#throwing("so_throw", args[0], namesLine ? "_unmerged" : "");
        return namesLine ? `so_here(${call});` : `${call};`;
      }
      case "rethrow":
        return `${this.#throwing("so_rethrow", args[0])};`;
      case "unreachable":
        return "so_unreachable();";
      default:
        return args.length === 0 ? "return;" : `return ${scope.readAs(args[0], this.fn.result.as)};`;
    }
  }

  #throwing(name: string, error: Operand, ending = ""): string {
    if (error.type.has(Kind.number)) return `${name}${ending}(${this.#scope.readAs(error, "value")})`;
    return `${name}_ref${ending}(${this.#scope.readAs(error, "ref")})`;
  }

  /** The case with the most type ids needs no test. */
  #choose({ args: [subject], edges }: Terminator): string {
    const { typeIds } = this.output.facts;
    // A pass may have given it a narrower subject than its edges know of, whose representation cannot hold the rest.
    const possible = new Set(typeIds.allOf(subject.type));
    const cases = edges
      .map((edge) => ({ edge, ids: typeIds.allOf(edge.when as Type).filter((id) => possible.has(id)) }))
      .filter(({ ids }) => ids.length > 0)
      .sort((a, b) => a.ids.length - b.ids.length);
    if (cases.length === 0) return "so_unreachable();";
    const apart = cases.flatMap(({ ids }) => [...new Set(ids)]);
    if (new Set(apart).size < apart.length)
      throw new Error(`two cases in ${this.fn.code.name} share a type id`);
    const held = this.#scope.read(subject);
    const statements = cases.map(({ edge, ids }, index) => {
      const later = cases.slice(index + 1);
      if (later.length === 0) return this.#jump(edge);
      const others = later.flatMap((one) => one.ids);
      const test = wordTestFor(held, subject.type, others) ?? testFor(held, ids, others);
      if (edge.target.heat === "rare") return `if (so_rarely(${test})) ${this.#jump(edge)}`;
      const isUsual = later.every((one) => one.edge.target.heat === "rare");
      return `if (${isUsual ? `!so_rarely(!(${test}))` : test}) ${this.#jump(edge)}`;
    });
    return statements.join(" ");
  }

  /** The assignments happen all at once, so each value is read before any is written. */
  #jump({ target, moves }: Edge): string {
    const goto = `goto ${this.#labels.get(target)};`;
    if (moves.length === 0) return goto;
    const pairs = moves.map(({ to, from }) => ({
      place: this.#scope.place(to),
      value: { code: this.#scope.readAs(from, to.as), as: to.as },
    }));
    if (!moves.some(({ from }, index) => moves.slice(0, index).some(({ to }) => to === from.register)))
      return `{ ${pairs.map(({ place, value }) => assignment(place, value)).join(" ")} ${goto} }`;
    const reads = pairs.map(
      ({ place, value }, n) => `${cTypes[place.as]} m${n} = ${convert(value, place.as)};`,
    );
    const writes = pairs.map(({ place }, n) => `${place.code} = m${n};`);
    return `{ ${[...reads, ...writes, goto].join(" ")} }`;
  }
}

export function emitFunction(output: Output, fn: TypedFunction): FunctionText {
  return new FunctionEmitter(output, fn).emit();
}
