// How often and how long one output of a model is down, in the long run.

/** Rates, and shares of the time. An interruption is momentary if it is short and waits for no long repair. */
export interface Interruptions {
  readonly sustained: number;
  readonly momentary: number;
  readonly sustainedDown: number;
  readonly momentaryDown: number;
}

export const noInterruptions: Interruptions = { sustained: 0, momentary: 0, sustainedDown: 0, momentaryDown: 0 };

export const frequencyOf = ({ sustained, momentary }: Interruptions): number => sustained + momentary;
export const downOf = ({ sustainedDown, momentaryDown }: Interruptions): number => sustainedDown + momentaryDown;

export const together = (all: readonly Interruptions[]): Interruptions =>
  all.reduce(
    (a, b) => ({
      sustained: a.sustained + b.sustained,
      momentary: a.momentary + b.momentary,
      sustainedDown: a.sustainedDown + b.sustainedDown,
      momentaryDown: a.momentaryDown + b.momentaryDown,
    }),
    noInterruptions,
  );

/** With each figure multiplied by what `by` has under its key. */
export const scaled = (own: Interruptions, by: (key: keyof Interruptions) => number): Interruptions => ({
  sustained: own.sustained * by("sustained"),
  momentary: own.momentary * by("momentary"),
  sustainedDown: own.sustainedDown * by("sustainedDown"),
  momentaryDown: own.momentaryDown * by("momentaryDown"),
});

export interface InterruptionCause extends Interruptions {
  readonly events: readonly number[];
}

/** Half the width of an interval about each kind of figure, as a share of it. */
export type Margins = Readonly<Record<"sustained" | "momentary" | "down", number>>;

export interface OutputFigures {
  readonly forced: Interruptions;
  /** By planned work alone. */
  readonly planned: Interruptions;
  /** The rate of forced interruptions that do not follow from an earlier one, as a transfer back does. */
  readonly firstDrops: number;
  readonly causes: readonly InterruptionCause[];
  /** Absent where the totals are exact. */
  readonly margins?: Margins;
  /** Of a simulation: the rate of interruptions that it could have missed altogether. */
  readonly unseen?: number;
}
