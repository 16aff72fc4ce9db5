import { escapeMarkup } from "../markup.js";
import { formatTable, indent, printable } from "../text-layout.js";
import { type FileResult, isFailure } from "./runner.js";
import type { CaseResult } from "./transcript.js";

export interface TestReport {
  readonly passed: boolean;
  /** Present if the files were shuffled. */
  readonly seed?: number;
  readonly durationMs: number;
  readonly results: readonly FileResult[];
}

const MARKS = { passed: "ok  ", failed: "FAIL", skipped: "skip" };
const MAX_OUTPUT_LINES = 200;

function seconds(ms: number): string {
  return (ms / 1000).toFixed(2);
}

function count(cases: readonly CaseResult[], outcome: CaseResult["outcome"]): number {
  return cases.filter((each) => each.outcome === outcome).length;
}

function tail(output: string): string {
  const lines = output.trimEnd().split("\n");
  const omitted = lines.length - MAX_OUTPUT_LINES;
  return (omitted > 0 ? [`(${omitted} lines before these)`, ...lines.slice(omitted)] : lines).join("\n");
}

/** What is printed as each file ends. */
export function formatResult(result: FileResult): string {
  const { verdict, file, target, reason, cases, output, image } = result;
  const detail = verdict === "built" ? image : reason;
  const lines = [
    `${verdict.toUpperCase()} ${file} on ${target}${detail ? `: ${detail}` : ""}`,
    ...cases.map(
      ({ outcome, name, message }) => `  ${MARKS[outcome]} ${name}${message ? `: ${message}` : ""}`,
    ),
  ];
  const printed = isFailure(result) && output.trim() !== "" ? `  Output:\n${indent(tail(output))}` : "";
  return printable(`${lines.join("\n")}\n`) + printed;
}

function tally(words: readonly string[]): string {
  const kinds = [...new Set(words)].sort();
  return kinds.map((kind) => `${words.filter((word) => word === kind).length} ${kind}`).join(", ");
}

export function formatSummary({ results, seed, durationMs }: TestReport): string {
  const rows = results.map((result) => [
    result.verdict.toUpperCase(),
    result.target,
    result.file,
    `${count(result.cases, "passed")}/${result.cases.length}`,
    `${result.loopsPassed}/${result.loops}`,
    seconds(result.durationMs),
    `${result.timeoutSeconds}`,
  ]);
  const heading = ["Result", "Target", "Test", "Cases", "Loops", "Time (s)", "Timeout (s)"];
  const outcomes = results.flatMap(({ cases }) => cases.map(({ outcome }) => outcome));
  const totals = [
    `Files: ${tally(results.map(({ verdict }) => verdict))}`,
    ...(outcomes.length > 0 ? [`Cases: ${tally(outcomes)}`] : []),
    ...(seed === undefined ? [] : [`Seed:  ${seed}`]),
    `Time:  ${seconds(durationMs)} s`,
  ];
  return `\n${formatTable([heading, ...rows], [3, 4, 5, 6])}\n${totals.join("\n")}\n`;
}

/** JUnit readers look only at cases, so what befell the whole file becomes one. */
function junitCases(result: FileResult): readonly CaseResult[] {
  const { cases, reason, verdict } = result;
  if (reason === "" || cases.some(({ message }) => message === reason)) return cases;
  const outcome = verdict === "skipped" ? "skipped" : "failed";
  return [...cases, { name: "(the whole file)", outcome, message: reason, durationMs: 0 }];
}

function attributes(values: Record<string, string | number>): string {
  const quote = (value: string | number): string => escapeMarkup(`${value}`).replaceAll("\n", "&#10;");
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${quote(value)}"`)
    .join("");
}

function totalsOf(cases: readonly CaseResult[], durationMs: number): string {
  const [failures, skipped] = [count(cases, "failed"), count(cases, "skipped")];
  return attributes({ tests: cases.length, failures, errors: 0, skipped, time: seconds(durationMs) });
}

function junitSuite(result: FileResult): string[] {
  const classname = `${result.target}: ${result.file}`;
  const cases = junitCases(result);
  const elements = cases.map(({ name, outcome, message, durationMs }) => {
    const opening = `    <testcase${attributes({ classname, name, time: seconds(durationMs) })}`;
    if (outcome === "passed") return `${opening}/>`;
    return `${opening}><${outcome === "failed" ? "failure" : "skipped"}${attributes({ message })}/></testcase>`;
  });
  return [
    `  <testsuite${attributes({ name: classname })}${totalsOf(cases, result.durationMs)}>`,
    ...elements,
    `    <system-out>${escapeMarkup(result.output)}</system-out>`,
    "  </testsuite>",
  ];
}

export function formatJunit({ results, durationMs }: TestReport): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="solder test"${totalsOf(results.flatMap(junitCases), durationMs)}>`,
    ...results.flatMap(junitSuite),
    "</testsuites>\n",
  ].join("\n");
}
