// Prints one line of totals from the report of vitest's JSON reporter.
import { existsSync, readFileSync } from "node:fs";

const path = process.argv[2];
if (!existsSync(path)) {
  console.log("vitest wrote no results\n0 passed, 0 failed, 0 skipped");
  process.exit(1);
}

/** @type {{ status: string, assertionResults: { status: string }[] }[]} */
const files = JSON.parse(readFileSync(path, "utf8")).testResults;
const totals = { passed: 0, failed: 0, skipped: 0 };
for (const file of files) {
  const statuses = file.assertionResults.map((test) => test.status);
  // A file that does not load, or whose hook throws, fails with no failed test.
  if (file.status === "failed" && !statuses.includes("failed")) totals.failed++;
  for (const status of statuses) totals[status === "passed" || status === "failed" ? status : "skipped"]++;
}

console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed === 0 && totals.passed > 0 ? 0 : 1;
