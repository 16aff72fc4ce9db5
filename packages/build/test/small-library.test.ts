import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { smallLibraryFor } from "../src/firmware/small-library.js";
import { inScratchFolder } from "../src/scratch-folder.js";

const MAIN = `
int printf(const char *, ...);
int main(void) {
  const uint32_t numbers[] = {0, 1, 2, 7, 10, 115200, 64000000, 0x7fffffff, 0x80000000, 0xffffffff};
  int wrong = 0;
  for (int a = 0; a < 10; a++) {
    for (int b = 1; b < 10; b++) {
      uint32_t quotient = numbers[a] / numbers[b], remainder = numbers[a] % numbers[b];
      wrong += __aeabi_uidiv(numbers[a], numbers[b]) != quotient;
      wrong += __aeabi_uidivmod(numbers[a], numbers[b]) != ((uint64_t)remainder << 32 | quotient);
    }
  }
  char text[] = "abcdefgh";
  memcpy((char *)memset(text + 1, '-', 3) + 3, "XYZ", 2);
  printf("%d %s", wrong, text);
}`;

test("a Cortex-M0's bootloader copies, fills and divides as the libraries do", () =>
  inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "main.c"), smallLibraryFor({ core: "cortex-m0plus" }) + MAIN);
    execFileSync("gcc", ["-fno-builtin", "main.c", "-o", "main"], { cwd: folder });
    expect(execFileSync(join(folder, "main"), { encoding: "utf8" })).toBe("0 a---XYgh");
  }));

test("a core that divides keeps the libraries' own", () => {
  expect(smallLibraryFor({ core: "cortex-m4" })).toBe("");
});
