import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    // Generous, because tests start real processes and none of them measures speed.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
