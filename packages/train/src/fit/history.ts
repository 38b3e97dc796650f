/** The figures of one epoch. */
export interface EpochRecord {
  /** Counts from 1. */
  epoch: number;
  /** The mean loss of its training samples. */
  loss: number;
  /** `loss`, for classes also `accuracy`, and the metrics, on the validation data. Empty without such data. */
  validation: Record<string, number>;
  /** The learning rate at its end. */
  learningRate: number;
  /** How long it took, with its validation. */
  seconds: number;
}

/** What `fit` gives. */
export interface History {
  /** The finished epochs, with those before a resumption. */
  epochs: EpochRecord[];
  /** Why the training ended. */
  outcome: "finished" | "stoppedEarly" | "interrupted";
  /** The epoch whose weights the model has, which early stopping may make an earlier one. */
  keptEpoch: number;
  /** How it was trained, for a report. */
  settings: Record<string, string | number>;
}
