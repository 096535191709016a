/** Results as a SARIF 2.1.0 log. An interleaving is a code flow with one thread flow a thread. */

import { abridged } from "./fold.js";
import { RULES } from "./sarif-rules.js";
import { describeSite, describeValues } from "./trace-text.js";
import type {
  FileError,
  Site,
  TraceStep,
  VerifyResult,
  Violation,
  ViolationSite,
} from "./verify-result.js";
import { describeViolation } from "./verify-text.js";

const SCHEMA =
  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/** GitHub's code scanning rejects a log in which one result has more. */
const MOST = { steps: 10_000, locations: 1000 };

export function writeSarif(
  entries: readonly (VerifyResult | FileError)[],
  version: string,
): string {
  const errors = entries.filter((entry) => "error" in entry);
  const verified = entries.flatMap((entry) => ("error" in entry ? [] : entry));
  const rules = Object.entries(RULES).map(([id, { title, description, help }]) => ({
    id,
    shortDescription: { text: title },
    fullDescription: { text: description },
    help: { text: help },
  }));
  // Code scanning makes an alert of every result, whatever its kind, so a proof is not one.
  const holds = verified
    .flatMap((whole) => whole.results ?? whole)
    .filter(({ verdict }) => verdict === "holds")
    .map(({ file, property, engine, modular, assumptions }) => {
      return { uri: uriOf(file), property, engine, modular, assumptions };
    });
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
    results: verified.flatMap(sarifResults),
    properties: { holds },
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

function sarifResults(whole: VerifyResult): object[] {
  const unproved = (whole.results ?? [whole]).filter(({ verdict }) => verdict !== "holds");
  const verdicts = unproved.map((result) => {
    const { file, property, verdict, violation, engine, assumptions, hints } = result;
    return {
      ...rule(property),
      kind: verdict === "violated" ? "fail" : "open",
      level: verdict === "violated" ? "error" : "none",
      message: message(sentenceOn(result)),
      ...evidence(file, violation, [...(result.trace ?? []), ...(result.cycle ?? [])]),
      properties: { engine, assumptions, hints },
    };
  });
  const warnings = (whole.warnings ?? []).map((warning) => ({
    ...rule(warning.kind),
    kind: "fail",
    level: "warning",
    message: message(`Warning: ${warning.message}.`),
    ...evidence(whole.file, warning.violation, warning.trace ?? []),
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
  const others = [...sites.slice(0, -1), ...related].slice(1 - MOST.locations).map(placeOf);
  const stacks = sites.flatMap(({ thread, stack }) => {
    const frames = stack?.map((call) => ({ location: location(call, call.function) }));
    return frames ? [{ message: message(thread), frames }] : [];
  });
  return {
    locations: [sites.map(placeOf).at(-1) ?? wholeFile(file)],
    relatedLocations: others.map((place, id) => ({ id, ...place })),
    codeFlows: trace.length > 0 ? [{ threadFlows: threadFlows(abridged(trace, MOST.steps)) }] : [],
    ...(stacks.length > 0 && { stacks }),
  };
}

function sentenceOn({ property, violation, reason }: VerifyResult): string {
  if (!violation) return `Unknown whether ${property} holds: ${reason}.`;
  const sites = violation.sites.map((site) => describeSite(violation, site));
  return `Violated: ${describeViolation(violation)}: ${sites.join("; ")}.`;
}

/** `executionOrder` numbers the steps across threads, which is what fixes the interleaving. */
function threadFlows(trace: readonly TraceStep[]): object[] {
  const flows = new Map<string, object[]>();
  for (const [index, step] of trace.entries()) {
    const omitted = step.omitted ? `${step.omitted} further steps are left out` : "";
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

/** Code scanning needs a line to show an alert at. */
function wholeFile(file: string): object {
  return { physicalLocation: { artifactLocation: { uri: uriOf(file) }, region: { startLine: 1 } } };
}

function uriOf(file: string): string {
  const path = file
    .split(/[\\/]/)
    .filter((part) => part !== ".")
    .map(encodeURIComponent)
    .join("/");
  if (/^[a-z]:[\\/]/i.test(file)) return `file:///${path.replace("%3A", ":")}`;
  return path.startsWith("/") ? `file://${path}` : path;
}
