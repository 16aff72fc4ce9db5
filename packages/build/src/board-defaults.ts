// In a build for a board, `@solder-os/hal/standard` stands for that board's clock and dispatcher. So an app passes
// neither, and the libraries still keep no state. Each call looks the board up, since its module may import this one.

import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";

const FORWARDERS = `
  export const standardClock = {
    nowUs: () => board.clock.nowUs(),
    createAlarm: (callback) => board.clock.createAlarm(callback),
    setCalendar: (timeMs) => board.clock.setCalendar?.(timeMs),
  };
  export const standardDispatcher = {
    createTask: (callback) => board.dispatcher.createTask(callback),
    hold: () => board.dispatcher.hold(),
    release: () => board.dispatcher.release(),
  };`;

const IN_FIRMWARE = `import { board } from "@solder-os/board"; ${FORWARDERS}`;

/** A `main.sim.ts` runs before the board's module may, and has the standard timers until then. */
const ON_MODEL = `
  import * as standard from "@solder-os/hal/standard";
  let board = { clock: standard.standardClock, dispatcher: standard.standardDispatcher };
  export function useBoard(started) {
    board = started;
  }
  ${FORWARDERS}`;

const USE_BOARD = `
  import { board } from "@solder-os/board";
  import { useBoard } from "@solder-os/hal/standard";
  useBoard(board);`;

/** The module to run on a model, once the board has started. No such file exists. */
export function useBoardModule(entry: string): string {
  return join(dirname(entry), "solder.use-board.js");
}

export function boardDefaults(entry: string, isOnModel: boolean): Plugin {
  const defaults = join(dirname(entry), "solder.defaults.js");
  return {
    name: "solder-board-defaults",
    setup(bundler) {
      bundler.onResolve({ filter: /^@solder-os\/hal\/standard$/ }, ({ importer }) =>
        importer === defaults ? undefined : { path: defaults, sideEffects: false },
      );
      bundler.onResolve({ filter: /solder\.use-board\.js$/ }, () => ({ path: useBoardModule(entry) }));
      bundler.onLoad({ filter: /solder\.defaults\.js$/ }, () => ({
        contents: isOnModel ? ON_MODEL : IN_FIRMWARE,
      }));
      bundler.onLoad({ filter: /solder\.use-board\.js$/ }, () => ({ contents: USE_BOARD }));
    },
  };
}
