interface Modules {
  "node:crypto": typeof import("node:crypto");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
}

/**
 * One of Node's modules that most runs do without, and that would slow every start if imported.
 * Each build of the command has a `require`.
 */
export function nodeModule<Name extends keyof Modules>(name: Name): Modules[Name] {
  return require(name);
}
