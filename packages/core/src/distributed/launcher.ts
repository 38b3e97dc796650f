import type { Place } from "@x/native/mpi";

/**
 * Where Open MPI, MPICH and `srun` give the number of processes, in that order since `mpirun` can run inside Slurm.
 * SLURM_NTASKS would not do: a batch script has it too.
 */
const SIZE_VARIABLES = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];

/** Set by a rank for the processes that it starts. They inherit the launcher's variables, but are not ranks. */
export const PARENT_RANK_VARIABLE = "X_PARENT_RANK";

/** How many processes a launcher has started with this one: 1 without a launcher. */
export function launchedProcesses(): number {
  if (process.env[PARENT_RANK_VARIABLE]) return 1;
  const name = SIZE_VARIABLES.find((variable) => process.env[variable]);
  if (name === undefined) return 1;
  const count = Number(process.env[name]);
  if (Number.isInteger(count) && count >= 1) return count;
  throw new RangeError(`${name} must be a number of processes, got "${process.env[name]}"`);
}

/** A rank's share of the `threads` that it would use alone. */
export function shareOfThreads(threads: number, { cores, ranksOnCores, ranksOnHost }: Place): number {
  // Fewer threads than cores means a quota, which covers the host's ranks wherever they are bound.
  return Math.max(1, Math.floor(threads / (threads < cores ? ranksOnHost : ranksOnCores)));
}
