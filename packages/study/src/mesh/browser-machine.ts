/** Stands in for node/machine.ts. A browser tells little of the machine, and gives a page about this much. */
export const machineBytes = (): number => 4e9;
