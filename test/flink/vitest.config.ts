import { defineConfig } from "vitest/config";
import shared from "../../vitest.config.js";

export default defineConfig({
  ...shared,
  test: {
    ...shared.test,
    include: ["test/flink/**/*.test.ts"],
    exclude: [],
    // One JVM keeps two cores busy.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
