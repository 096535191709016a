import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // Vitest's own loader is slow on hundreds of files, and makes each use of an import a call. So
  // Node loads the code under test, as test/build.ts has compiled it.
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: `${resolve(".compiled")}/` }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/build.ts"],
    setupFiles: ["test/seed.ts"],
    server: { deps: { external: [/\/\.compiled\//] } },
    execArgv: ["--enable-source-maps"],
    // The code under test holds no module-level state, so files can share a worker.
    isolate: false,
    // By default one core is left idle, which doubles the time on a machine with two.
    maxWorkers: "100%",
    testTimeout: 60_000,
  },
});
