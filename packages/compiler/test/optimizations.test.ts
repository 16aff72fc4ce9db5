import { describe, expect, test } from "vitest";
import * as text from "./harness/text.js";

const { functionsNamed } = text;

/** Each function stays whole, and each loop single, so that the tests can find them. */
const compileText = (program, optimizations = {}) =>
  text.compileText(program, { inlining: false, speculation: false, ...optimizations });

/** The copies of one function, with an optimization on and then off. */
async function bothWays(optimization, name, program) {
  const sources = await Promise.all([true, false].map((on) => compileText(program, { [optimization]: on })));
  return sources.map((source) => functionsNamed(source, name));
}

describe("each optimization changes the C, and can be switched off alone", () => {
  test("ranges: a masked sum is added as an integer", async () => {
    const program = `function sum(n) { let t = 0; for (let i = 0; i < n; i++) t = (t + i) & 255; return t; }
      console.log(sum(1000));`;
    const [[on], [off]] = await bothWays("ranges", "sum", program);
    expect(on).not.toContain("so_add");
    expect(off).toContain("so_add");
  });

  test("unboxing: a small integer is an int32_t", async () => {
    const program = "function low(n) { return n & 15; } for (let i = 0; i < 99; i++) console.log(low(i));";
    const [[on], [off]] = await bothWays("unboxing", "low", program);
    expect(on).toMatch(/^static int32_t low_f\d+\(int32_t p0\)/);
    expect(off).toMatch(/^static so_value low_f\d+\(so_value p0\)/);
  });

  test("cloning: one use of a small function does not blur another", async () => {
    const program = `const same = (x) => x;
      for (let i = 0; i < 9; i++) console.log(same(i), same(String(i)));`;
    const [on, off] = await bothWays("cloning", "same", program);
    expect(on.map((code) => code.split(" ")[1]).sort()).toEqual(["int32_t", "so_ref"]);
    expect(off.map((code) => code.split(" ")[1])).toEqual(["so_value"]);
  });

  test("pruning: a field that nothing reads takes no room", async () => {
    const program =
      "const all = []; for (let i = 0; i < 9; i++) all.push({ kept: i, unread: i }); console.log(all[3].kept);";
    expect(await compileText(program)).not.toContain("unread_");
    expect(await compileText(program, { pruning: false })).toContain("unread_");
  });

  test("directReports: a handler that would only pass an exception on is left out", async () => {
    const program = `function check(n) { if (n > 5) throw "big"; }
      function outer(all) { for (const n of all) check(n); }
      for (let i = 0; i < 9; i++) outer([i]);`;
    const [[on], [off]] = await bothWays("directReports", "outer", program);
    expect(on).not.toContain("so_throwing");
    expect(off).toContain("so_throwing");
  });

  test("merging: equal copies become one", async () => {
    const program = `const twice = (x) => x * 2;
      for (let i = 0; i < 9; i++) console.log(twice(i), twice(i));`;
    const [on, off] = await bothWays("merging", "twice", program);
    expect([on.length, off.length]).toEqual([1, 2]);
  });

  test("fastPaths: a loop tests for integers before it calls the runtime", async () => {
    const program =
      "function sum(n) { let t = 0; for (let i = 0; i < n; i++) t += i; return t; } console.log(sum(99));";
    const [[on], [off]] = await bothWays("fastPaths", "sum", program);
    expect(on).toContain("so_add_int32(");
    expect(off).not.toContain("so_add_int32(");
  });

  test("speculation: a loop has a copy for integers", async () => {
    const program =
      "function sum(n) { let t = 0; for (let i = 0; i < n; i++) t += t + i; return t; } console.log(sum(99));";
    const [[on], [off]] = await bothWays("speculation", "sum", program);
    expect([on, off].map((code) => code.includes("SO_FITS_SMALL("))).toEqual([true, false]);
  });

  test("tables: a table that a loop fills lies in flash, and is copied only if it changes", async () => {
    const program = `const SIZE = 16; const square = (n) => n * n; const squares = new Uint16Array(SIZE);
      for (let i = 0; i < SIZE; i++) squares[i] = square(i);
      for (const n of squares) console.log(n);`;
    expect(await compileText(program)).toMatch(/= \(so_ref\)&table_c\d+;/);
    expect(await compileText(program)).not.toContain("so_new_buffer");
    expect(await compileText(`${program} squares[1] = 2;`)).toContain("so_fill_buffer");
    expect(await compileText(program, { tables: false })).toContain("so_new_buffer");
  });

  test("hoisting: a row is read before the loop over its cells", async () => {
    const program = `function sum(rows, i) { let t = 0; for (let j = 0; j < 9; j++) t ^= rows[i][j]; return t; }
      for (let i = 0; i < 2; i++) console.log(sum([[i], [2]], i));`;
    const [[on], [off]] = await bothWays("hoisting", "sum", program);
    const isBeforeLoop = (code) => code.indexOf("SO_ELEMENTS(so_ref") < code.indexOf("(int32_t)9");
    expect([on, off].map(isBeforeLoop)).toEqual([true, false]);
  });

  test("stackObjects: a result that is never stored is made in its caller's frame", async () => {
    const program = "function pair(n) { return { n }; } for (let i = 0; i < 9; i++) console.log(pair(i).n);";
    const [[on], [off]] = await bothWays("stackObjects", "pair", program);
    expect(on).toMatch(/^static so_ref pair_f\d+\(int32_t p0, so_ref p1\)/);
    expect(on).not.toMatch(/so_new_\w*object/);
    expect(off).toMatch(/so_new_\w*object/);
  });
});

describe("a program pays only for what it uses", () => {
  test("printing an integer brings neither the inspector nor the printing of doubles", async () => {
    const source = await compileText("for (let i = 0; i < 9; i++) console.log('n', i);");
    expect(functionsNamed(source, "integerText")).not.toEqual([]);
    expect(source).not.toMatch(/doubleText|inspect_f/);
  });

  test("a table that is never changed stays in flash", async () => {
    const table = "const table = [3, 1, 4, 1, 5]; for (const n of table) console.log(n);";
    expect(await compileText(table)).toContain("so_array_over(");
    expect(await compileText(`${table} table.push(9);`)).not.toContain("so_array_over(");
  });

  test("a field that the constructor sets is read with no test", async () => {
    const source =
      await compileText(`class Cell { value; constructor(v) { this.value = v; } read() { return this.value; } }
      for (let i = 0; i < 9; i++) console.log(new Cell(i).read());`);
    expect(functionsNamed(source, "read")).toEqual([expect.stringMatching(/^static int32_t /)]);
    expect(functionsNamed(source, "read")[0]).not.toContain("if (");
  });

  test("an array of integers with holes takes 32 bits an element", async () => {
    const source = await compileText(
      "const a = [1]; for (let i = 0; i < 9; i += 2) a[i] = i; console.log(a[3] | 0);",
    );
    expect(source).toContain("SO_WORD_ARRAY");
  });

  test("a character that is only compared is never made", async () => {
    const source = await compileText(`function commas(text) {
      let count = 0;
      for (let i = 0; i < text.length; i++) if (text[i] === ",") count++;
      return count;
    }
    for (const text of ["a,b", ",,"]) console.log(commas(text));`);
    expect(functionsNamed(source, "commas")).toEqual([expect.not.stringContaining("so_slice")]);
  });

  test("a closure holds a copy of a loop's counter, unless the body changes that", async () => {
    const loop = (more) => `for (let i = 0; i < 9; i++) { setTimeout(() => console.log(i + 1)); ${more} }`;
    expect(await compileText(loop(""))).not.toMatch(/^struct i_\d+ /m);
    expect(await compileText(loop("i++;"))).toMatch(/^struct i_\d+ /m);
  });

  test("a copy of a range makes no view, so a handler may do it", async () => {
    const source = await compileText(`const [from, to] = [new Uint8Array(64), new Uint8Array(64)];
      function copy(start) { to.set(from.subarray(start, start + 8), 4); }
      __native.setInterruptHandler(3, () => copy(__native.read8(0)));
      console.log(to[__native.read8(1)]);`);
    expect(functionsNamed(source, "copy")).toHaveLength(1);
    expect(functionsNamed(source, "subarray")).toEqual([]);
  });

  test("a declared function finds the constants that come before its first use initialized", async () => {
    const program = (first) => `function outer(n) {
        ${first} const twice = n * 2;
        function inner() { return twice; }
        return inner();
      }
      console.log(outer(__native.read8(0)));`;
    expect(await compileText(program(""))).not.toContain("raiseReferenceError");
    expect(await compileText(program("if (n > 9) inner();"))).toContain("raiseReferenceError");
  });

  test("the third argument of Math.max bounds its result", async () => {
    const source = await compileText(`function largest(a, b) { return Math.max(a, b, 0); }
      const word = () => __native.read32(0) | 0;
      console.log(new Uint8Array(9).fill(word())[largest(word(), word()) % 9] + 1);`);
    expect(source).not.toContain("SO_WORD_NAN");
  });

  test("only recursion checks the stack", async () => {
    const source = await compileText(`function down(n) { return n > 0 ? down(n - 1) : 0; }
      function flat(n) { return down(n); } console.log(flat(9));`);
    expect(functionsNamed(source, "down").join()).toContain("so_stack_overflow");
    expect(functionsNamed(source, "flat")).toEqual([expect.not.stringContaining("so_stack_overflow")]);
  });
});

describe("what an interrupt handler shares", () => {
  const program = `let ticks = 0; let alone = 0; let latest; const first = { id: 1 }; const all = [{ id: 2 }, first];
    function tick() { ticks++; latest = all[ticks & 1]; }
    function spin() { while (ticks < 9) {} return latest.id; }
    function count() { for (let i = 0; i < 9; i++) alone++; return alone; }
    __native.setInterruptHandler(3, tick);
    console.log(spin(), count());`;

  test("is reloaded and read whole, and nothing else is", async () => {
    const source = await compileText(program);
    expect(functionsNamed(source, "spin")[0]).toMatch(/so_barrier\(\); \w+ = so_load_whole\(&statics\.ticks/);
    expect(functionsNamed(source, "count")[0]).not.toMatch(/so_barrier|so_load_whole/);
  });

  test("tells the collector when a reference moves", async () => {
    expect(functionsNamed(await compileText(program), "tick")[0]).toContain("so_note_store(");
  });
});

describe("the runtime's smaller arithmetic takes the place of the library's", () => {
  const SMALLER = ["so_add_whole", "so_multiply_slowly", "SO_USE_SMALL_DIVISION"];
  const chosenFor = async (body) => {
    const source = await compileText(`let n = __native.read32(0); ${body} __native.write32(0, n >>> 0);`);
    return SMALLER.filter((name) => source.includes(name));
  };

  test("where large whole numbers are seldom met", async () => {
    expect(await chosenFor("n = (n * n * n + 1) % 1000003;")).toEqual(SMALLER);
  });

  test("but not for fractions", async () => {
    expect(await chosenFor("n = (n + 0.5) * 1.25;")).toEqual(["SO_USE_SMALL_DIVISION"]);
  });

  test("nor in a hot loop", async () => {
    expect(await chosenFor("for (let i = 0; i < 99; i++) n = (n * n + 1) % 4294967291;")).toEqual([]);
  });
});

test("Node's modules and globals add no function to a program that does not use them", async () => {
  const imports = `import { Buffer } from "node:buffer"; import { EventEmitter } from "node:events";
    import { Readable } from "node:stream"; import { format } from "node:util";
    export const unused = () => [Buffer.from(""), new EventEmitter(), new Readable(), format(atob(""), new URL(""))];`;
  const functionsIn = async (text) =>
    Array.from((await compileText(text)).matchAll(/^static [\w ]+ (\w+)_f\d+\(.*\{/gm), ([, name]) => name);
  const plain = await functionsIn("console.log(1);");
  expect(plain).not.toEqual([]);
  expect(await functionsIn(`${imports} console.log(1);`)).toEqual(plain);
});

test("only an array that may grow long links the code that enlarges one in place", async () => {
  const storingAt = (mask) =>
    compileText(`const list = [];
      while (__native.read32(0) > 0) list[__native.read32(4) & ${mask}] = String(__native.read32(8));
      console.log(list.length);`);
  expect(await storingAt(0xff)).not.toContain("so_enlarge_by_moving(");
  expect(await storingAt(0xfff)).toContain("so_enlarge_by_moving(");
});

test("#line directives lead back to the source", async () => {
  const source = await compileText(
    "\n\nfunction low(n) {\n  return n & 15;\n}\nfor (let i = 0; i < 99; i++) console.log(low(i));",
  );
  expect(source).toMatch(/#line 3 "[^"]*main\.ts"\nstatic int32_t low_f/);
  expect(functionsNamed(source, "low")[0]).toMatch(/#line 4\n.*& 15u/);
});
