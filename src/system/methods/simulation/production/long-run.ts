import type { Control } from "../../../../common/control.js";
import type { Buffer } from "../../../flow/network.js";
import type { SystemModel } from "../../../model/model.js";
import { playBatch } from "../batch.js";
import { writeJob } from "../job.js";
import { type LongRun, longRunOf, mostEvents } from "../long-run.js";
import { quantitiesOf } from "../quantities.js";
import { eventsIn } from "../time-scales.js";

const trialRuns = 8;
/** The share of its volume by which a buffer's mean level may still depend on how it began. */
const forgotten = 1e-4;

/**
 * The stretch that stands for the long run of a plant. The same histories are played from full buffers and from empty
 * ones, and the warm-up grows until they agree. `unsettled` is a buffer for which they never do.
 */
export function longRunOfPlant(
  model: SystemModel,
  buffers: readonly Buffer[],
  seed: number,
  settling: number,
  control: Control,
): LongRun & { readonly unsettled?: Buffer } {
  const tanks = buffers.filter(({ volume }) => volume > 0);
  for (let scale = settling; ; scale *= 4) {
    const longRun = longRunOf(model, seed, scale, control);
    if (tanks.length === 0) return longRun;
    control.progress("Finding the long run", 0);
    const job = { model, seed, marks: longRun.marks, settledAt: 0 };
    const [full, empty] = [false, true].map(
      (startsEmpty) => playBatch(writeJob({ ...job, startsEmpty }), { index: 0, first: 0, runs: trialRuns }).sums,
    );
    const span = trialRuns * (job.marks[1] - job.marks[0]);
    const own = quantitiesOf(job).tanks;
    const unsettled = tanks.find(
      ({ volume }, at) => Math.abs(full[own[at].stock] - empty[own[at].stock]) > forgotten * volume * span,
    );
    if (!unsettled || 4 * eventsIn(job) > mostEvents || scale > 1e6 * settling) return { ...longRun, unsettled };
  }
}
