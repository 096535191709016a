/** Results as a SARIF 2.1.0 log. An interleaving is a code flow with one thread flow a thread. */

import type { Property } from "../certificate/program/property.js";
import { folded } from "./fold.js";
import { describeSite, describeValues } from "./trace-text.js";
import type {
  FileError,
  Site,
  TraceStep,
  VerifyResult,
  Violation,
  ViolationSite,
  Warning,
} from "./verify-result.js";
import { describeViolation } from "./verify-text.js";

const SCHEMA =
  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const RULES: Readonly<Record<Property | Warning["kind"], string>> = {
  safety: "No assertion can fail.",
  termination: "No run goes on for ever.",
  "no-data-race": "No run has a data race.",
  "no-deadlock": "No run ends in a deadlock.",
  "memory-safety": "Every access to memory and every free is valid.",
  "no-overflow": "Signed arithmetic cannot overflow.",
  "no-undefined": "No run divides by zero, shifts out of range, or misuses a thread or a lock.",
  "no-abort": "No run aborts or exits with a failure.",
  "assumption-broken": "No run breaks an assumption of the proof.",
  "no-assertion": "The program has an assertion to prove.",
  "assertions-unreached": "Some run reaches an assertion.",
};

const KINDS = { holds: "pass", violated: "fail", unknown: "open" } as const;

export function writeSarif(
  entries: readonly (VerifyResult | FileError)[],
  version: string,
): string {
  const errors = entries.filter((entry) => "error" in entry);
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const invocation = {
    executionSuccessful: errors.length === 0,
    toolExecutionNotifications: errors.map(({ file, error }) => ({
      level: "error",
      message: message(error),
      locations: [wholeFile(file)],
    })),
  };
  const run = {
    tool: { driver: { name: "Heddle", version, rules } },
    invocations: [invocation],
    results: entries.flatMap((entry) => ("error" in entry ? [] : sarifResults(entry))),
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

function sarifResults(whole: VerifyResult): object[] {
  const verdicts = (whole.results ?? [whole]).map((result) => {
    const { file, property, verdict, violation, engine, modular, assumptions, hints } = result;
    return {
      ...rule(property),
      kind: KINDS[verdict],
      level: verdict === "violated" ? "error" : "none",
      message: message(sentenceOn(result)),
      ...evidence(file, violation, [...folded(result.trace ?? []), ...(result.cycle ?? [])]),
      properties: { engine, modular, assumptions, hints },
    };
  });
  const warnings = (whole.warnings ?? []).map((warning) => ({
    ...rule(warning.kind),
    kind: "fail",
    level: "warning",
    message: message(`Warning: ${warning.message}.`),
    ...evidence(whole.file, warning.violation, folded(warning.trace ?? [])),
  }));
  return [...verdicts, ...warnings];
}

function rule(ruleId: string): object {
  return { ruleId, ruleIndex: Object.keys(RULES).indexOf(ruleId) };
}

/** The last site is the result's place. The others, and an object's history, are related to it. */
function evidence(
  file: string,
  violation: Violation | undefined,
  trace: readonly TraceStep[],
): object {
  const { sites = [], related = [] } = violation ?? {};
  const placeOf = (site: ViolationSite) =>
    location(site, describeSite(violation as Violation, site));
  const others = [...sites.slice(0, -1), ...related].map(placeOf);
  const stacks = sites.flatMap(({ thread, stack }) => {
    const frames = stack?.map((call) => ({ location: location(call, call.function) }));
    return frames ? [{ message: message(thread), frames }] : [];
  });
  return {
    locations: [sites.map(placeOf).at(-1) ?? wholeFile(file)],
    relatedLocations: others.map((place, id) => ({ id, ...place })),
    codeFlows: trace.length > 0 ? [{ threadFlows: threadFlows(trace) }] : [],
    ...(stacks.length > 0 && { stacks }),
  };
}

function sentenceOn({ property, violation, reason }: VerifyResult): string {
  if (!violation) return reason === undefined ? RULES[property as Property] : `Unknown: ${reason}.`;
  const sites = violation.sites.map((site) => describeSite(violation, site));
  return `Violated: ${describeViolation(violation)}: ${sites.join("; ")}.`;
}

/** `executionOrder` numbers the steps across threads, which is what fixes the interleaving. */
function threadFlows(trace: readonly TraceStep[]): object[] {
  const flows = new Map<string, object[]>();
  for (const [index, step] of trace.entries()) {
    const omitted = step.omitted ? `${step.omitted} further steps of this loop are left out` : "";
    const text = [step.statement, describeValues(step), omitted]
      .filter((part) => part !== "")
      .join(" — ");
    if (!flows.has(step.thread)) flows.set(step.thread, []);
    flows.get(step.thread)?.push({
      location: location(step, text || step.thread),
      executionOrder: index + 1,
      state: Object.fromEntries(step.changes.map((each) => [each.variable, message(each.value)])),
    });
  }
  return [...flows].map(([id, locations]) => ({ id, locations }));
}

/** In a SARIF message, braces mark placeholders and square brackets mark links. */
function message(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\](?=\()/g, "\\]") };
}

function location(
  { file, line, column }: Pick<Site, "file" | "line" | "column">,
  text: string,
): object {
  // A line marker can name line 0, which SARIF has no room for.
  const region = { startLine: Math.max(line, 1), startColumn: Math.max(column, 1) };
  return {
    physicalLocation: { artifactLocation: { uri: uriOf(file) }, region },
    message: message(text),
  };
}

function wholeFile(file: string): object {
  return { physicalLocation: { artifactLocation: { uri: uriOf(file) } } };
}

function uriOf(file: string): string {
  const path = file.split(/[\\/]/).map(encodeURIComponent).join("/");
  if (/^[a-z]:[\\/]/i.test(file)) return `file:///${path.replace("%3A", ":")}`;
  return path.startsWith("/") ? `file://${path}` : path;
}
