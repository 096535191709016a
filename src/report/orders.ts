/** What a trace says of memory orders: where a stale read got its value, and why a race is one. */

import type { Sight } from "../ir/memory-model.js";
import type { Tracer } from "./tracer.js";
import type { ViolationSite } from "./verify-result.js";

export function describeStale({ names }: Tracer, { write }: Sight): string {
  return write
    ? `${names.thread(write.thread)} at line ${write.source.line}`
    : "before any atomic write";
}

/** The last write of another thread that the later thread of a race has read without synchronising. */
export function missingOrders(tracer: Tracer, earlier: number, later: number): ViolationSite[] {
  const loose = tracer.sights.filter(
    ({ read, write }) =>
      read.thread === later &&
      write !== undefined &&
      write.thread !== later &&
      !(write.synchronises && read.synchronises),
  );
  const sight = loose.findLast(({ write }) => write?.thread === earlier) ?? loose.at(-1);
  if (!sight?.write) return [];
  const place = tracer.names.place(sight.address, sight.size);
  const sides = [
    [sight.write, "writes", "release"],
    [sight.read, "reads", "acquire"],
  ] as const;
  return sides.map(([{ thread, source, order, synchronises }, verb, effect]) => ({
    ...tracer.site(thread, source),
    message: `${verb} ${place} with order ${order}${synchronises ? "" : `, which does not ${effect}`}`,
  }));
}
