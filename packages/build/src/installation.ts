import { fileURLToPath } from "node:url";

/** This package's folder. Its dependencies serve an app that has not installed its own. */
export const installationFolder: string = fileURLToPath(new URL("..", import.meta.url));
