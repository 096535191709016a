/**
 * One program, on the main thread and a worker. The worker starts when the scheduler first hands it a
 * strategy. The two follow each other on a shared board, and the answers arrive here.
 */

import { namesOf } from "../../certificate/program/property.js";
import type { Session, Statistics } from "../../mc/engine.js";
import { BOARD_BYTES, Board } from "../../mc/verify/board.js";
import type { Host } from "../../mc/verify/decide.js";
import type { Failure } from "../exit.js";
import { type Answer, type Job, runJob, sessionWithin } from "./job.js";
import { ProgressLine } from "./progress.js";
import { type Reply, Runner } from "./runner.js";

export async function verifyOne(job: Job): Promise<Reply> {
  const progress = new ProgressLine();
  const memory = new SharedArrayBuffer(BOARD_BYTES);
  const board = new Board(memory);
  const answers: Answer[] = [];
  const take = (answer: Answer): void => void answers.push(answer);
  let runner: Runner | undefined;
  let failure: Failure | undefined;

  const onHandOver = (): void => {
    if (runner) return;
    runner = new Runner();
    void runner.run({ ...job, board: memory }, take).then((reply) => {
      board.loseOtherSide();
      if (!("exitCode" in reply)) return;
      failure = reply;
      board.endAll();
    });
  };
  const sessionFor: Host["sessionFor"] = ({ engine }, isWanted) => {
    const session: Session<unknown> = sessionWithin(job, () => {
      progress.update(() => `${job.file}  ${engine}: ${describe(session.statistics)}`);
      runner?.poll();
      return isWanted();
    });
    return session;
  };

  try {
    const work = runJob(job, { sessionFor, partner: { board, onHandOver } }, take);
    await progress.during(work, () => job.file);
    runner?.poll();
    const isSettled = namesOf(job.settings.claim.property).every((name) => board.verdictOf(name));
    return failure && !isSettled ? failure : answers;
  } finally {
    runner?.stop();
  }
}

/** `3 refinements, 28 abstract states`. */
function describe(statistics: Statistics): string {
  const words = (name: string): string => name.replace(/[A-Z]/g, " $&").toLowerCase();
  return Object.entries(statistics)
    .map(([name, count]) => `${count} ${words(name)}`)
    .join(", ");
}
