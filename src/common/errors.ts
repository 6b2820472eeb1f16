/** The keys and list positions that lead from the top of a study to one value. */
export type Path = readonly (string | number)[];

/** A place in a user's input. Lines and columns count from 1. */
export interface Location {
  /** A file name, or the flag that gave the value. */
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The line itself, or the part of a very long line around the column. */
  readonly excerpt?: string;
  /** Where the offending text starts and ends in `excerpt`. */
  readonly span?: readonly [number, number];
}

/** One mistake in the input, or one limit passed. */
export interface Problem {
  readonly message: string;
  /** The likely fix. */
  readonly hint?: string;
  readonly location?: Location;
}

export function describeLocation({ file, line, column }: Location): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

export function describeProblem({ message, hint, location }: Problem): string {
  return `${location ? `${describeLocation(location)}: ` : ""}${message}${hint ? ` ${hint}` : ""}`;
}

/** Bad input, or a limit passed. `problems` lists every mistake that was found. */
export class BathtubError extends Error {
  override readonly name: string = "BathtubError";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.slice(0, 100).map(describeProblem).join("\n"));
    this.problems = problems;
  }
}

/**
 * A calculation that has no trustworthy answer: it did not converge, or its input is out of range.
 * The code that throws it knows nothing of files; the study runner adds the location.
 */
export class CalculationError extends BathtubError {
  constructor(message: string, hint?: string) {
    super([{ message, hint }]);
  }
}

/** A calculation that would pass a size, memory or work limit. */
export class LimitError extends CalculationError {}

/** The value of some work, or the reason that it cannot be done, for a caller that has other ways to try. */
export function attempt<Value>(work: () => Value): Value | CalculationError {
  try {
    return work();
  } catch (error) {
    if (error instanceof CalculationError) return error;
    throw error;
  }
}
