import type { Command } from "commander";
import { checkUp, type Finding } from "../boards/checkup.js";
import { formatTable } from "../text-layout.js";
import type { SetStatus } from "./arguments.js";

function formatFindings(findings: readonly Finding[]): string {
  const rows = findings.map(({ name, found, required, version = "", neededFor }) => {
    const absence = required ? "MISSING" : "optional";
    return [found ? "ok" : absence, name, version, neededFor];
  });
  const remedies = [...new Set(findings.flatMap(({ remedy }) => remedy ?? []))].map((remedy) => {
    const names = findings.filter((each) => each.remedy === remedy).map(({ name }) => name);
    return `\nTo get ${names.join(", ")}:\n  ${remedy}\n`;
  });
  return formatTable([["", "Tool", "Version", "For"], ...rows]) + remedies.join("");
}

async function doctorCommand(flags: { json?: boolean }): Promise<number> {
  const findings = await checkUp();
  process.stdout.write(flags.json ? `${JSON.stringify(findings, null, 2)}\n` : formatFindings(findings));
  return findings.some(({ required, found }) => required && !found) ? 1 : 0;
}

export function addDoctorCommand(program: Command, setStatus: SetStatus): void {
  program
    .command("doctor")
    .description("say which tools are missing, and how to install them")
    .option("--json", "print the findings as a JSON array")
    .action(async (flags) => setStatus(await doctorCommand(flags)));
}
