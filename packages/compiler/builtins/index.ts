export * from "./globals.js";
export * from "./support.js";
