import { describe, expect, it } from "vitest";
import { compile } from "../../src/c/index.js";
import { printModule } from "../../src/ir/print.js";

const PROGRAM = `#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
struct box { int count; double weight; struct box *next; } box = { 1, 0.5, &box };
pthread_mutex_t mutex;
void *work(void *argument) {
  pthread_mutex_lock(&mutex);
  struct box *copy = malloc(sizeof box), local[2] = { box };
  *copy = local[rand() % 2];
  copy->weight *= __atomic_load_n(&box.count, __ATOMIC_ACQUIRE);
  free(copy);
  return argument;
}
int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, work, 0);
  pthread_join(thread, 0);
  assert(box.count == 1);
}`;

function moduleOf(file, text) {
  const options = { dataModel: "LP64", integers: "c", harmless: [], libraryDefines: [] };
  return compile([{ file, text, defines: [], includeFolders: [] }], options);
}

/** Calls `check` while each number, text and flag in turn has another value. */
function changeEach(holder, check, path = "", seen = new Set()) {
  if (seen.has(holder)) return;
  seen.add(holder);
  for (const [key, value] of holder instanceof Map ? holder : Object.entries(holder)) {
    if (key === "source" || key === "kind" || value === undefined) continue;
    if (key === "parameters" && holder.registers.length === 0) continue;
    if (typeof value === "object") changeEach(value, check, `${path}/${key}`, seen);
    else {
      const isNumber = typeof value === "number";
      holder[key] = isNumber
        ? value + (key === "parameters" && value > 0 ? -1 : 1)
        : typeof value === "boolean"
          ? !value
          : value + 1n;
      check(`${path}/${key}`);
      holder[key] = value;
    }
  }
}

describe("the text of a module", () => {
  it("changes with every field that has a meaning", () => {
    const module = structuredClone(moduleOf("a.c", PROGRAM));
    const text = printModule(module, { positions: false });
    const unnoticed = [];
    changeEach(module, (path) => {
      if (printModule(module, { positions: false }) === text) unnoticed.push(path);
    });
    expect(unnoticed).toEqual([]);
  });

  it("shows positions unless it is asked not to", () => {
    const [one, other] = [moduleOf("a.c", PROGRAM), moduleOf("moved/a.c", `\n\n${PROGRAM}`)];
    expect(printModule(one)).toMatch(/; a\.c:18:\d+ assert\(box\.count == 1\)/);
    const bare = (module) => printModule(module, { positions: false });
    expect(bare(one)).toBe(bare(other));
  });
});
