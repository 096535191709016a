/** Recursive Horn clauses: each lemma that the solver learns, with the Farkas sums behind it. */

import { type Answer, answerHorn } from "../../formats/smtlib/answer.js";
import type { Script } from "../../formats/smtlib/script.js";
import type { FarkasSum, RecursiveEvent } from "../../horn/recursive/events.js";
import { solveRecursive } from "../../horn/recursive/solve.js";
import { solveRules } from "../../horn/rules.js";
import type { RuleSystem, RulesResult } from "../../horn/system.js";
import type { Formula } from "../../logic/formula.js";
import { type Budget, Exhausted } from "../../lp/budget.js";
import {
  type Block,
  type Explanation,
  heading,
  math,
  paragraph,
  type Row,
  row,
  type Text,
  text,
} from "./document.js";
import { broken } from "./formula.js";
import { RuleText } from "./rule-text.js";
import { describeDerivation } from "./rules.js";
import { contradiction } from "./sum.js";

export interface LemmaLesson {
  readonly kind: "lemmas";
  readonly introduction: readonly Block[];
  readonly steps: readonly { readonly title: string; readonly blocks: readonly Block[] }[];
  readonly conclusion: readonly Block[];
  readonly answered: boolean;
}

/** After this many lemmas and facts, the solver starts again with all its methods and is not watched. */
const MOST_STEPS = 30;
const MOST_SUMS = 6;
const WIDEST_CLAUSE = 70;

const METHOD: Block = paragraph`A relation depends on itself, so there is no end to the trees of these
  clauses. The solver asks instead whether ${math("false")} has a derivation of height 0, then 1, and
  so on. It works backwards, by goals: tuples that would help. A goal that no clause can derive
  leaves a lemma, which holds of everything derived up to that height, its level. Lemmas are then
  tried one level higher. Those that hold at every level are invariants, and once they exclude
  ${math("false")} they are a solution.`;

export function explainLemmas(script: Script, budget: Budget): Explanation {
  const { introduction, steps, conclusion, answered } = lemmaLesson(script, budget);
  const search = steps.flatMap(({ title, blocks }) => [heading(title, 2), ...blocks]);
  return { blocks: [...introduction, heading("The search"), ...search, ...conclusion], answered };
}

export function lemmaLesson(script: Script, budget: Budget): LemmaLesson {
  const own = new RuleText(script, script.formulas);
  const rows = script.rules.flatMap((_, at) =>
    broken(own.rule(at), WIDEST_CLAUSE).map((line, index) =>
      row(index === 0 ? `(${at + 1})` : "", math(line)),
    ),
  );
  const narrator = new Narrator(script);
  const watched = (system: RuleSystem): RulesResult => {
    const task = solveRecursive(system, budget, (event) => narrator.tell(event));
    for (let next = task.next(); !narrator.isCut; next = task.next())
      if (next.done) return next.value;
    return solveRules(system, budget);
  };
  let answer: Answer | { readonly reason: string };
  try {
    answer = answerHorn(script, budget, watched);
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    answer = { reason: error.message };
  }
  return {
    kind: "lemmas",
    introduction: [
      heading("The clauses"),
      { kind: "table", align: "ll", rows },
      heading("The method"),
      METHOD,
    ],
    steps: narrator.finish(),
    conclusion: conclusionOf(script, answer),
    answered: !("reason" in answer),
  };
}

function conclusionOf(script: Script, answer: Answer | { readonly reason: string }): Block[] {
  if ("derivation" in answer) return describeDerivation(script, answer.derivation);
  if (!("solution" in answer))
    return "reason" in answer ? [heading("No answer"), paragraph`Unknown: ${answer.reason}.`] : [];
  const written = new RuleText(script, answer.graph);
  const rows = answer.solution.map((formula, at) =>
    row(math(written.relation(at)), "is", math(written.formula(formula))),
  );
  return [
    heading("The solution"),
    paragraph`With these formulas for the relations, the checker has accepted every clause:`,
    { kind: "table", align: "lll", rows },
  ];
}

type Event<Kind> = Extract<RecursiveEvent, { kind: Kind }>;

interface Lemma {
  readonly relation: number;
  readonly lemma: Formula;
  level: number;
}

/** A step is one lemma or fact, after the goals that led to it. */
class Narrator {
  isCut = false;
  private readonly steps: LemmaLesson["steps"][number][] = [];
  private written: RuleText;
  /** What has happened since the last step. */
  private notes: Text[] = [];
  private readonly lemmas: Lemma[] = [];
  private facts = 0;

  constructor(private readonly script: Script) {
    this.written = new RuleText(script, script.formulas);
  }

  tell(event: RecursiveEvent): void {
    this.isCut ||= this.steps.length >= MOST_STEPS;
    if (this.isCut) return;
    if (event.kind === "start") this.written = new RuleText(this.script, event.system.formulas);
    else if (event.kind === "lemma") this.learn(event);
    else if (event.kind === "fact") this.derive(event);
    else if (event.kind === "push") this.push(event);
    else if (event.kind === "goal") {
      this.notes.push(text`That would take ${this.tuples(event)}, within height ${event.level}.`);
    } else this.notes.push(text`Does ${math("false")} have a derivation of height ${event.level}?`);
  }

  finish(): LemmaLesson["steps"] {
    if (this.isCut) {
      this.add("And so on", [
        paragraph`Only the first ${MOST_STEPS} steps are shown. The answer comes from the full solver.`,
      ]);
    } else if (this.notes.length > 0 || this.steps.length === 0) {
      this.add(
        "The end",
        this.lemmas.length > 0 ? [this.known()] : [paragraph`No lemma is needed.`],
      );
    }
    return this.steps;
  }

  private learn(event: Event<"lemma">): void {
    const { relation, lemma, level, sums } = event;
    const isNew = this.numberOf(event) === 0;
    if (isNew) this.lemmas.push({ relation, lemma, level });
    const number = this.raise(event);
    const claim = math(`${this.written.relation(relation)} → ${this.written.formula(lemma)}`);
    const rest =
      sums.length > MOST_SUMS ? ` The first ${MOST_SUMS} of ${sums.length} sums are shown.` : "";
    const reason =
      sums.length > 0
        ? `Suppose that a clause derived a tuple that breaks it.${rest}`
        : "No sum is needed: each clause that could break it fails on a Boolean, on a split of an integer, or on a relation that is still empty.";
    this.add(`Lemma ${number}${isNew ? "" : " again"}`, [
      paragraph`No clause derives ${this.tuples(event)}. The solver learns ${claim} ${atLevel(level)}. ${reason}`,
      ...sums.slice(0, MOST_SUMS).flatMap((sum) => this.refutation(sum)),
      this.known(),
    ]);
  }

  private refutation({ rule, summands }: FarkasSum): Block[] {
    const labelled = summands.map((summand) => ({
      ...summand,
      label: summand.fromRegion ? "supposed" : "body",
    }));
    return [
      paragraph`For clause (${rule + 1}), with what the lemmas so far say of its body:`,
      ...contradiction(labelled, this.written.nameOf),
    ];
  }

  private derive({ relation, rule, region }: Event<"fact">): void {
    const what = relation === undefined ? math("false") : this.tuples({ relation, region });
    this.add(`Fact ${++this.facts}`, [
      paragraph`Clause (${rule + 1}) derives ${what}, from the facts so far.`,
    ]);
  }

  private push(event: Event<"push">): void {
    if (this.numberOf(event) === 0) return;
    this.notes.push(text`Lemma ${this.raise(event)} also holds ${atLevel(event.level)}.`);
  }

  /** From 1, and 0 for a lemma that has not been shown. */
  private numberOf({ relation, lemma }: Lemma): number {
    return 1 + this.lemmas.findIndex((each) => each.relation === relation && each.lemma === lemma);
  }

  /** Gives the lemma's number. */
  private raise(lemma: Lemma): number {
    const number = this.numberOf(lemma);
    const known = this.lemmas[number - 1];
    known.level = Math.max(known.level, lemma.level);
    return number;
  }

  private tuples({ relation, region }: { relation: number; region: readonly Formula[] }): Text {
    const name = math(this.written.relation(relation));
    return region.length === 0 ? [name] : text`${name} with ${math(this.written.all(region))}`;
  }

  private known(): Block {
    const rows = this.lemmas.map(({ relation, lemma, level }, index): Row => {
      const cells = [math(this.written.relation(relation)), math(this.written.formula(lemma))];
      const isInvariant = level === Infinity;
      return {
        ...row(`${index + 1}`, ...cells, isInvariant ? "all" : `${level}`),
        tone: isInvariant ? "good" : undefined,
      };
    });
    return { kind: "table", align: "rlll", header: ["lemma", "of", "says", "level"], rows };
  }

  private add(title: string, blocks: readonly Block[]): void {
    const notes: Block[] = this.notes.length > 0 ? [{ kind: "list", items: this.notes }] : [];
    this.steps.push({ title, blocks: [...notes, ...blocks] });
    this.notes = [];
  }
}

function atLevel(level: number): string {
  return level === Infinity ? "at every level" : `at level ${level}`;
}
