import { checkScript } from "../../../src/formats/smtlib/check.js";
import { ExpressionReader } from "../../../src/formats/smtlib/expression.js";
import { Session } from "../../../src/formats/smtlib/session.js";
import { UNLIMITED } from "../../../src/lp/budget.js";

/** The responses to a script, and its certificate as it would be read from a file. */
export function solveScript(text, budget = UNLIMITED) {
  const session = new Session(budget);
  const responses = [];
  session.run(new ExpressionReader("f.smt2", text), (response) => responses.push(response));
  return { responses, certificate: JSON.parse(JSON.stringify({ answers: session.certificates })) };
}

/** The responses, after the checker has accepted the certificate against a fresh reading. */
export function respond(text) {
  const { responses, certificate } = solveScript(text);
  if (certificate.answers.some(({ status }) => status !== "unknown")) {
    checkScript("f.smt2", text, certificate);
  }
  return responses;
}
