import { expect, test, vi } from "vitest";
import { Releases } from "../src/releases.js";

vi.mock("@solder-os/http", () => ({
  HttpClient: class {
    fetch = async () => ({ status: 416, ok: false, [Symbol.dispose]() {} });
  },
}));

test("a download that resumes at or past the file's end has no more bytes, and does not fail", async () => {
  const rest = new Releases(undefined, "https://updates.test").read("2.0.0", 5000);
  expect(await rest[Symbol.asyncIterator]().next()).toEqual({ done: true, value: undefined });
});
