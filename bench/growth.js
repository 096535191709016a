// How time and memory grow with the number of threads, the length of a file, and the number of
// constraints.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { heddleWithMemory, inScratchFolder, startTable } from "./measure.js";

const LIMIT = Number(process.env.BENCH_LIMIT ?? 60);

function lines(count, line) {
  return Array.from({ length: count }, (_, index) => line(index + 1)).join("\n");
}

/** Each thread has a function of its own, so that nothing can use their symmetry. */
function lockingThreads(count) {
  const worker = (id) => `void *worker${id}(void *unused) {
  pthread_mutex_lock(&mutex);
  x = ${id};
  assert(x == ${id});
  pthread_mutex_unlock(&mutex);
  return 0;
}`;
  return `#include <assert.h>
#include <pthread.h>
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
int x;
${lines(count, worker)}
int main(void) {
  pthread_t id;
${lines(count, (id) => `  pthread_create(&id, 0, worker${id}, 0);`)}
  pthread_exit(0);
}`;
}

/** About `length` lines: declarations as in a header, and one function in ten that main calls. */
function longFile(length) {
  const count = Math.round(length / 7);
  const part = (id) => `typedef struct record${id} { int key; unsigned long size; } record${id}_t;
extern int lookup${id}(const record${id}_t *restrict table, int key) __attribute__((nonnull(1)));
static int step${id}(int value) {
  if (value > ${id}) return value - 1;
  total = total + 1;
  return value;
}`;
  return `#include <assert.h>
int total;
${lines(count, part)}
int main(void) {
${lines(Math.floor(count / 10), (id) => `  assert(step${10 * id}(total) >= 0);`)}
  return 0;
}`;
}

/** A sparse feasible system: the point with x_i = i mod 7 meets every constraint. */
function constraints(count) {
  const variables = Math.ceil(count / 2);
  return lines(count, (id) => {
    const terms = [0, 1, 3].map((offset, at) => [
      1 + ((id * (at + 2)) % 5),
      (id + offset) % variables,
    ]);
    const value = terms.reduce((sum, [factor, variable]) => sum + factor * (variable % 7), 0);
    const left = terms.map(([factor, variable]) => `${factor} x${variable}`).join(" + ");
    return id <= variables ? `${left} <= ${value + 2}` : `${left} >= ${value - 2}`;
  });
}

function cells(name, text, [command, ...flags]) {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, name), text);
    const run = heddleWithMemory([command, join(folder, name), ...flags], LIMIT);
    const answer = run.result.verdict ?? run.result.status;
    return [answer, run.seconds.toFixed(2), run.megabytes.toFixed(0)];
  });
}

const FIGURES = ["seconds", "MB"];

const threadRow = startTable("Threads around one mutex", [
  ...["threads", "rely-guarantee", ...FIGURES, "search ", ...FIGURES],
]);
let searched;
for (const count of [2, 4, 6, 8, 10, 12, 16, 20, 30, 40]) {
  const by = (engine) => cells("threads.c", lockingThreads(count), ["verify", "--engine", engine]);
  // Once the search has failed, more threads do not help it.
  searched = !searched || searched[0] === "holds" ? by("search") : ["", "", ""];
  threadRow(count, ...by("rely-guarantee"), ...searched);
}

const fileRow = startTable("Length of the source", ["lines", "verdict", ...FIGURES]);
for (const length of [1000, 10_000, 30_000]) {
  fileRow(length, ...cells("long.c", longFile(length), ["verify"]));
}

const systemRow = startTable("Size of a constraint system", ["constraints", "status ", ...FIGURES]);
for (const count of [100, 1000, 10_000]) {
  systemRow(count, ...cells("system.txt", constraints(count), ["solve"]));
}
