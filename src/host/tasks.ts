import type { Task } from "../common/control.js";
import { BathtubError, LimitError, type Problem } from "../common/errors.js";
import type { Batch } from "../system/methods/simulation/job.js";

/** What a task came to, in a form that can cross to another thread or machine. */
export type Reply = { readonly value: unknown } | { readonly problem: Problem } | { readonly fault: string };

export async function replyTo({ kind, shared, part }: Task): Promise<Reply> {
  try {
    if (kind === "variants") {
      const { answerBatch } = await import("../study/variants/batches.js");
      return { value: await answerBatch(shared, part as string) };
    }
    const { playBatch } = await import("../system/methods/simulation/batch.js");
    return { value: playBatch(shared, part as Batch) };
  } catch (error) {
    return error instanceof BathtubError
      ? { problem: error.problems[0] }
      : { fault: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  }
}

export function valueOf(reply: Reply): unknown {
  if ("value" in reply) return reply.value;
  throw "problem" in reply ? new LimitError(reply.problem.message, reply.problem.hint) : new Error(reply.fault);
}

/** Somewhere that tasks are done. */
export interface Hands {
  perform(task: Task): Promise<Reply>;
  /** Forgets the tasks that have not been started. */
  abandon(): void | Promise<void>;
  close(): Promise<void>;
}
