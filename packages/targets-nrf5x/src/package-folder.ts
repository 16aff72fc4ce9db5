import { fileURLToPath } from "node:url";

/** This file lies one folder down, both in `src/` and in `dist/`. */
export const packageFolder: string = fileURLToPath(new URL("..", import.meta.url));
