import { createRequire } from "node:module";
import v8 from "node:v8";
import { afterEach, expect, it, vi } from "vitest";
import { budgetWithin, cutOff } from "../../src/cli/limits.js";

// Each build of the command has one.
vi.stubGlobal("require", createRequire(import.meta.url));

afterEach(() => vi.restoreAllMocks());

/** Why a budget stops a second after it was made, given these megabytes. */
function stopReason({ all = 50, own = 10, heapLimit = 4096, shared = true, deadline = Infinity }) {
  const bytes = (megabytes) => megabytes * 2 ** 20;
  vi.spyOn(process.memoryUsage, "rss").mockReturnValue(bytes(all));
  vi.spyOn(v8, "getHeapStatistics").mockReturnValue({
    total_physical_size: bytes(own),
    used_heap_size: bytes(own),
    external_memory: 0,
    heap_size_limit: bytes(heapLimit),
  });
  const clock = vi.spyOn(Date, "now").mockReturnValue(0);
  const budget = budgetWithin({ deadline, shared });
  clock.mockReturnValue(1000);
  try {
    budget.check();
    return "none";
  } catch (error) {
    expect(() => budget.check()).toThrow(error.message);
    return error.message;
  }
}

it.each([
  ["a small task goes on", {}, "none"],
  ["the deadline stops it", { deadline: 999 }, "time"],
  ["the larger of two threads stops", { all: 1800, own: 1300 }, "memory"],
  ["the smaller of two threads goes on", { all: 1800, own: 400 }, "none"],
  ["other files in a pool do not count", { all: 2500, own: 1200, shared: false }, "none"],
  ["one file in a pool has its own limit", { all: 2500, own: 1800, shared: false }, "memory"],
  ["a small heap is not filled up", { all: 500, own: 450, heapLimit: 512 }, "memory"],
])("%s", (_, situation, reason) => {
  expect(stopReason(situation)).toContain(reason);
});

it("cuts off work that never consults a budget", () => {
  const spin = () => {
    for (;;);
  };
  const reason = cutOff({ deadline: Date.now(), shared: false }, spin, String);
  expect(reason).toBe("the time limit was reached");
});
