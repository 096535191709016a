import { basename } from "node:path";
import { type Command, Option } from "commander";
import { rememberingIncludes } from "../../certificate/program/claim.js";
import { type Budget, UNLIMITED } from "../../lp/budget.js";
import { Models } from "../../mc/verify/models.js";
import { optionsOf } from "../../mc/verify/settings.js";
import { type Block, type Explanation, heading, paragraph } from "../../report/explain/document.js";
import type { PlaygroundInput } from "../../report/explain/playground-input.js";
import {
  describeRound,
  describeRun,
  describeVerdict,
  KEY,
  MOST_ROUNDS,
  runProgram,
} from "../../report/explain/program.js";
import { renderLatex } from "../../report/explain/render/latex.js";
import { renderMarkdown } from "../../report/explain/render/markdown.js";
import { renderText } from "../../report/explain/render/text.js";
import type { Detail } from "../../report/explain/rounds.js";
import {
  explainSubject,
  isProgram,
  KINDS,
  type Kind,
  readSubject,
} from "../../report/explain/subject.js";
import { counted } from "../../report/table.js";
import { EXIT, UsageError } from "../exit.js";
import { readText } from "../files.js";
import { withinLimits } from "../limits.js";
import { wholeNumber, withTimeout } from "../options.js";
import { requireWritable } from "../output.js";
import { isFolder } from "../paths.js";
import { writePlayground } from "../playground-page.js";
import {
  filesOf,
  onDisk,
  type ProgramInput,
  type ProgramOptions,
  readProgramInput,
  requireOneProperty,
} from "../program-input.js";
import { choiceOption, withProgramOptions, withProofOptions } from "../program-options.js";
import { palette, print } from "../terminal.js";

const RENDERERS = {
  text: (blocks: readonly Block[]): string => renderText(blocks, palette()),
  markdown: renderMarkdown,
  latex: renderLatex,
};

interface ExplainOptions extends ProgramOptions {
  readonly format?: keyof typeof RENDERERS;
  readonly as?: Kind | "auto";
  readonly round?: number;
  readonly html?: string;
  readonly timeout?: number;
}

const EXAMPLES = `
The file holds constraints (in any format of "heddle solve"), two groups of them
labelled A: and B:, Horn clauses, a loop over x and x', or a C program.

Examples:
  echo "x + y <= 2, x >= 1, y >= 2" | heddle explain -
  heddle explain examples/lock-id.c --round 2 --format latex > round.tex
  heddle explain examples/lock-id.c --html lock-id.html`;

export function define(command: Command): void {
  const html = new Option("--html <out>", "write the playground with this input loaded instead");
  command
    .description("show the reasoning step by step: pivots, Farkas sums, interpolants, refinements")
    .argument("<files...>", "the input, or - for standard input; several only with --link")
    .addOption(choiceOption("--format <name>", "how to write it", Object.keys(RENDERERS)))
    .addOption(choiceOption("--as <kind>", "what the input is", ["auto", ...KINDS]))
    .option("--round <n>", "for a program: show this round in full", wholeNumber(1_000_000))
    .addOption(html.conflicts(["format", "round"]));
  withProofOptions(withProgramOptions(withTimeout(command)))
    .addHelpText("after", EXAMPLES)
    .action(explain);
}

async function explain(paths: readonly string[], options: ExplainOptions): Promise<void> {
  const { html, round, property, timeout, format = "text" } = options;
  const [path] = paths;
  requireWritable(html, paths);
  const isProject =
    options.link ||
    paths.length > 1 ||
    isFolder(path) ||
    basename(path) === "compile_commands.json";
  const text = isProject ? "" : readText(path);
  const as = options.as === "auto" ? undefined : options.as;
  const show = (work: (budget: Budget) => Explanation): void => {
    const { blocks, answered } = withinLimits(timeout, work, (reason) => {
      return { blocks: [paragraph`Unknown: ${reason}.`], answered: false };
    });
    print(RENDERERS[format](blocks));
    process.exitCode = answered ? EXIT.yes : EXIT.unknown;
  };
  if (isProject || as === "program" || (as === undefined && isProgram(path, text))) {
    const input = await readProgramInput(paths, options, text);
    requireOneProperty(input);
    requireWritable(html, filesOf(input));
    if (html) writePlayground(html, portable(input));
    else show((budget) => explainProgram(input, round, budget));
  } else if (round !== undefined || property !== undefined) {
    throw new UsageError(`${path}: --round and --property are for C programs`);
  } else if (options.args || options.errorCalls || options.harmless || options.mayFail) {
    throw new UsageError(
      `${path}: --args, --error-calls, --harmless and --may-fail are for C programs`,
    );
  } else if (html) {
    writePlayground(html, { kind: readSubject(path, text, as, UNLIMITED).kind, file: path, text });
  } else {
    show((budget) => explainSubject(readSubject(path, text, as, budget), budget));
  }
}

function explainProgram(
  { source, settings }: ProgramInput,
  wanted: number | undefined,
  budget: Budget,
): Explanation {
  const detailOf = (round: number): Detail => {
    if (wanted !== undefined) return round === wanted ? "full" : "none";
    return round <= MOST_ROUNDS ? "brief" : "none";
  };
  const run = runProgram(onDisk(source), settings, detailOf, budget);
  const { rounds, result } = run;
  const answered = result.verdict !== "unknown";
  if (wanted === undefined || (wanted > rounds.length && !answered)) {
    return { blocks: describeRun(run), answered };
  }
  if (wanted > rounds.length) {
    throw new UsageError(
      `${source.file}: there is no round ${wanted}, only ${counted(rounds.length, "round")}`,
    );
  }
  const blocks = [
    heading(`Round ${wanted} of ${rounds.length}`),
    KEY,
    ...describeRound(rounds[wanted - 1]),
    ...(wanted === rounds.length ? [heading("The verdict"), ...describeVerdict(run)] : []),
  ];
  return { blocks, answered };
}

/** A browser cannot read the files that the source includes, so they go along. */
function portable({ source, settings }: ProgramInput): PlaygroundInput {
  const watched = rememberingIncludes(onDisk(source));
  new Models(watched, settings.claim);
  const options = { ...optionsOf(settings.claim), modularBias: settings.modularBias };
  return { kind: "program", ...source, options, includes: Object.fromEntries(watched.included) };
}
