import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/build.ts"],
    setupFiles: ["test/seed.ts"],
    // The code under test holds no module-level state, so files can share a worker.
    isolate: false,
    // By default one core is left idle, which doubles the time on a machine with two.
    maxWorkers: "100%",
    testTimeout: 60_000,
  },
});
