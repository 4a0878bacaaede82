// `chirpscan worker`, whose threads run another module.
//   node test/campaign/light-worker.mjs THREADS LIMITS MODULE_URL
import { serveRemoteCampaigns } from "../../dist/scripts/app/campaign/serving.js";

const [threads, limits, module] = process.argv.slice(2);
await serveRemoteCampaigns(Number(threads), { module: new URL(module), limits: JSON.parse(limits) });
