// Gives each campaign the same share of the time. A campaign ends at its first fault.

import { parentPort, workerData } from "node:worker_threads";
import fc from "fast-check";
import { campaigns } from "./campaigns.js";

const { minutes, count, seed: firstSeed, only = [""], timeout } = workerData;
const INPUTS_PER_ROUND = 10;
const SECONDS_TO_SHRINK = 40;

/** Whether the campaign came through. */
async function round({ name: campaign, inputs, test, secondsToHang }, seed, numRuns) {
  let fault;
  const note = (label) => fault || parentPort.postMessage({ kind: "note", label });
  const property = fc.asyncProperty(inputs, async (value) => {
    if (fault && Date.now() > fault.deadline) return;
    const input = fc.stringify(value);
    parentPort.postMessage({ kind: "trying", campaign, seed, input, secondsToHang });
    try {
      await test(value, { note, timeout });
    } catch (error) {
      fault ??= { deadline: Date.now() + SECONDS_TO_SHRINK * 1000 };
      Object.assign(fault, { input, complaint: describe(error) });
      throw error;
    }
  });
  const { failed } = await fc.check(property, { seed, numRuns, unbiased: true });
  if (failed) parentPort.postMessage({ kind: "fault", campaign, seed, ...fault });
  return !failed;
}

function describe(error) {
  if (error.cause) return `${error.message}\n${error.cause.stack}`;
  return error.constructor === Error ? error.message : error.stack;
}

const stranger = only.find((start) => !campaigns.some(({ name }) => name.startsWith(start)));
if (stranger !== undefined) {
  throw new Error(`${stranger} is not among: ${campaigns.map(({ name }) => name).join(", ")}`);
}
const lanes = [];
for (const campaign of campaigns) {
  const { name, needs } = campaign;
  if (!only.some((start) => name.startsWith(start))) continue;
  if (needs) parentPort.postMessage({ kind: "skipped", campaign: name, needs });
  else lanes.push({ campaign, rounds: 0, left: count ?? Infinity, milliseconds: 0 });
}
const deadline = count ? Infinity : Date.now() + minutes * 60_000;
while (lanes.some(({ rounds }) => rounds === 0 || Date.now() < deadline)) {
  const [lane] = lanes.sort((one, other) => one.milliseconds - other.milliseconds);
  const start = performance.now();
  const size = Math.min(lane.campaign.inputsPerRound ?? INPUTS_PER_ROUND, lane.left);
  lane.left -= size;
  const cameThrough = await round(lane.campaign, firstSeed + lane.rounds++, size);
  if (!cameThrough || lane.left === 0) lanes.shift();
  lane.milliseconds += performance.now() - start;
}
