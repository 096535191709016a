// What scripts/playground.js supplies.

/** The bundle of worker.ts. */
declare const WORKER_SOURCE: string;
/** The text of each file that examples.json names, by its path under examples/. */
declare const EXAMPLE_TEXTS: Readonly<Record<string, string>>;
