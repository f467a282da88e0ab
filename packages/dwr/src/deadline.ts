export class OutOfTime extends Error {}

/** In seconds. */
export const clock = (): number => performance.now() / 1000;

/** A check for a solver to call between its steps. */
export const watch = (deadline: number) => (): void => {
  if (clock() > deadline) throw new OutOfTime();
};
