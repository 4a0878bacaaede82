import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Tests never assert on time: the limits only end a hang, even on a busy machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The stand-ins are on loopback, which a proxy cannot reach.
    env: { no_proxy: "127.0.0.1" },
    maxWorkers: 2,
  },
});
