// Everything here goes into dist/workflow-bundle.js. Import only types from outside this folder.
export { campaignWorkflow } from "./campaign.ts";
export { downloadsWorkflow } from "./downloads.ts";
export { laneWorkflow } from "./lane.ts";
export { triggerWorkflow } from "./watch.ts";
