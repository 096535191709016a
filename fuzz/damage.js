// Damaged inputs, damaged certificates, and certificates offered for an input that has changed.

import fc from "fast-check";
import { Rejection } from "../src/certificate/json.js";
import { InputError } from "../src/lp/input-error.js";
import { demand, shownAs } from "../src/testing/answers.js";

const place = fc.nat();
const few = (arbitrary) =>
  fc.oneof(...[1, 1, 3].map((maxLength) => fc.array(arbitrary, { minLength: 1, maxLength })));

function shown({ text, options }, ...more) {
  return [JSON.stringify(options), text, ...more].join("\n");
}

const SPLINTERS = [
  ..."(){}[];,*&=-#\"'\\\n\0é",
  "/*",
  "0",
  "-1",
  "1e999",
  "9".repeat(30),
  "0.5",
  "void ",
  "struct ",
  "static ",
  "goto ",
  "(int *)",
  "main",
];

function classOf(piece) {
  return [/^\w/, /^[-+*/%&|^<>=!]/].findIndex((pattern) => pattern.test(piece));
}

/** Cuts pieces out, and puts in others from the same text or from `SPLINTERS`. */
function damagedText(text, damages) {
  const pieces = text.match(/\w+ *|\W */g) ?? [""];
  for (const [at, removed, from, isOwn] of damages) {
    const source = isOwn ? pieces : SPLINTERS;
    const places = [...pieces.keys()].filter((index) => !isOwn || classOf(pieces[index]) >= 0);
    const index = places[at % places.length];
    // Like in the place of like often gets past the parser, and so reaches what lies behind it.
    const alike = source.filter((piece) => !isOwn || classOf(piece) === classOf(pieces[index]));
    pieces.splice(index, removed, alike[from % alike.length] ?? "");
  }
  return pieces.join("");
}

export function damagedInputs(name, subject) {
  const damages = few(
    fc.tuple(
      place,
      fc.constantFrom(1, 1, 1, 0, 2, 5),
      place,
      fc.constantFrom(true, true, true, false),
    ),
  );
  return {
    name,
    inputs: fc
      .tuple(subject.texts, fc.array(damages, { minLength: 1, maxLength: 10, size: "max" }))
      .map(([{ text, options }, variants]) => {
        const inputs = variants.map((each) => ({ text: damagedText(text, each), options }));
        return shownAs(inputs, () => inputs.map((input) => shown(input)).join("\n"));
      }),
    async test(inputs, { note, timeout }) {
      for (const input of inputs) {
        try {
          const certificate = await subject.certify(input, Math.min(timeout ?? 1, 1));
          if (certificate) subject.concludes(input.text, certificate);
          note(certificate ? "answered" : "unknown");
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          demand(
            /^[^\n]*:[1-9]\d*:[1-9]\d*: \S/.test(error.message),
            `no position: ${error.message}`,
          );
          note("refused");
        }
      }
    },
  };
}

const JUNK = [
  null,
  true,
  -1,
  0,
  1,
  2,
  0.5,
  1000,
  1e9,
  1e300,
  "",
  "0",
  "-1",
  "1/2",
  "1/0",
  "9".repeat(400),
  "holds",
  "violated",
  "sat",
  "unsat",
  "__proto__",
  [],
  [[]],
  {},
];

/** Each takes the list or object that holds a part, the part's key, all parts, and a number. */
const JSON_DAMAGES = {
  junk: (holder, key, _, pick) =>
    Object.assign(holder, { [key]: structuredClone(JUNK[pick % JUNK.length]) }),
  remove: (holder, key) => (Array.isArray(holder) ? holder.splice(key, 1) : delete holder[key]),
  repeat: (holder, key) =>
    Array.isArray(holder) && holder.splice(key, 0, structuredClone(holder[key])),
  nudge(holder, key, _, pick) {
    const nudged = Number(holder[key]) + (pick % 2 ? 1 : -1);
    holder[key] = typeof holder[key] === "string" ? `${nudged}` : nudged;
  },
  copy(holder, key, parts, pick) {
    const [other, otherKey] = parts[pick % parts.length];
    holder[key] = structuredClone(other[otherKey]);
  },
};

/** Every `[holder, key]` in the value. */
function partsOf(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...partsOf(value[key])]);
}

function damagedCertificate(certificate, damages) {
  const json = JSON.parse(certificate);
  let cut = Number.POSITIVE_INFINITY;
  for (const [how, at, pick] of damages) {
    const parts = partsOf(json);
    if (how === "cut") cut = at % certificate.length;
    else JSON_DAMAGES[how](...parts[at % parts.length], parts, pick);
  }
  return JSON.stringify(json).slice(0, cut);
}

/** Whether the checker accepts it. If so, it must not contradict the truth. */
function accepts(subject, text, certificate, truth) {
  let conclusion;
  try {
    conclusion = subject.concludes(text, certificate);
  } catch (cause) {
    if (cause instanceof Rejection) return false;
    throw new Error(`the checker throws on ${certificate.slice(0, 3000)}`, { cause });
  }
  const { question, answer } = conclusion;
  demand(
    !question || question !== truth.question || answer === truth.answer,
    `the truth is "${truth.answer}", but this is accepted as "${answer}": ${certificate}`,
  );
  return true;
}

export function damagedCertificates(name, subject) {
  const how = fc.constantFrom("junk", ...Object.keys(JSON_DAMAGES), "nudge", "cut");
  const variants = fc.array(few(fc.tuple(how, place, place)), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  });
  return {
    name,
    inputs: fc.tuple(subject.texts, variants).map((value) => shownAs(value, () => shown(value[0]))),
    async test([input, variants], { note, timeout }) {
      const certificate = await subject.certify(input, timeout);
      if (!certificate) return;
      const truth = subject.concludes(input.text, certificate);
      for (const damages of variants) {
        const accepted = accepts(
          subject,
          input.text,
          damagedCertificate(certificate, damages),
          truth,
        );
        note(accepted ? "still valid" : "rejected");
      }
    },
  };
}

/** Each keeps the text readable, as a rule, and may change its answer. */
const EDITS = [
  [/(?<=seen\d+ == )\d+|(?<=[<=] )\d+$/gm, (number) => `${BigInt(number) + 1n}`],
  [/\b\d+\b/g, (number) => `${BigInt(number) + 1n}`],
  [/\b[1-9]\d*\b/g, (number) => `${BigInt(number) - 1n}`],
  [/<=|<(?= )|==|!=/g, (relation) => ({ "<=": "<", "<": "<=", "==": "!=", "!=": "==" })[relation]],
  [/ [-+] /g, (sign) => (sign === " + " ? " - " : " + ")],
  [/^ +[^{}\n]*;\n|^\(assert.*\n|^[-\dx].*\n/gm, () => ""],
];

function edited(text, [pattern, replace], at) {
  const count = text.match(pattern)?.length;
  let index = 0;
  return text.replace(pattern, (found) => (index++ === at % count ? replace(found) : found));
}

export function changedInputs(name, subject) {
  const edits = fc.array(fc.tuple(fc.constantFrom(...EDITS), place), {
    minLength: 1,
    maxLength: 12,
    size: "max",
  });
  return {
    name,
    inputs: fc.tuple(subject.texts, edits).map(([input, variants]) => {
      const texts = variants
        .map(([edit, at]) => edited(input.text, edit, at))
        .filter((text) => text !== input.text);
      return shownAs({ input, texts }, () =>
        shown(input, ...texts.map((text) => `Changed to:\n${text}`)),
      );
    }),
    async test({ input, texts }, { note, timeout }) {
      const certificate = await subject.certify(input, timeout);
      if (!certificate) return;
      const before = subject.concludes(input.text, certificate);
      for (const text of texts) {
        const truth = await truthOf(subject, {
          text,
          options: { ...input.options, engine: "auto" },
        });
        if (!truth) continue;
        demand(
          !accepts(subject, text, certificate, truth),
          "the hash of another input is accepted",
        );
        accepts(subject, text, subject.forged(text, certificate), truth);
        note(truth.answer === before.answer ? "same answer" : "other answer, rejected");
      }
    },
  };
}

async function truthOf(subject, input) {
  try {
    const certificate = await subject.certify(input, 1);
    return certificate && subject.concludes(input.text, certificate);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
