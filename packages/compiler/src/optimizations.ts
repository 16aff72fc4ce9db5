/** Each can be switched off alone. None changes what a program does. */
export interface Optimizations {
  /** Track the range of each number, so that integers use integer instructions and skip bounds checks. */
  ranges: boolean;
  /** Keep variables and fields in the narrowest C type that holds their values. */
  unboxing: boolean;
  /** Analyse a program's small functions once for each call site. */
  cloning: boolean;
  /** Drop values, fields and parameters that nothing reads. */
  pruning: boolean;
  /** Report an exception that nothing can catch where it is thrown, so callers need not test for it. */
  directReports: boolean;
  /** Emit copies of a function that came out the same only once. */
  merging: boolean;
  /** In loops, test for the usual case of an operation before calling the runtime. */
  fastPaths: boolean;
  /** Give each hot inner loop a second copy for the usual case: integers, and indexes within bounds. */
  speculation: boolean;
  /** Keep on the stack the objects of loops that are never stored. */
  stackObjects: boolean;
  /** Fill top-level tables of numbers while building, so that they can stay in flash. */
  tables: boolean;
  /** Read before a loop what is the same in each of its turns. */
  hoisting: boolean;
  /** Let gcc inline and copy functions. It is off only by name, for a debugger, since that takes more stack. */
  inlining: boolean;
}

export function resolveOptimizations(chosen: boolean | Partial<Optimizations> = true): Optimizations {
  const on = chosen !== false;
  const all = {
    ranges: on,
    unboxing: on,
    cloning: on,
    pruning: on,
    directReports: on,
    merging: on,
    fastPaths: on,
    speculation: on,
    hoisting: on,
    tables: on,
    stackObjects: on,
    inlining: true,
  };
  return typeof chosen === "boolean" ? all : { ...all, ...chosen };
}
