import { defineConfig } from "vitest/config";
import shared from "../../vitest.config.js";

export default defineConfig({
  ...shared,
  test: {
    ...shared.test,
    include: ["test/kafka/**/*.test.ts"],
    exclude: [],
    // The tests share one broker, and some of them kill it.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
