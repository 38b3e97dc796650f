/** Thrown by `value()` of a metric or a state that has seen nothing. */
export class EmptyMetricError extends Error {
  override name = "EmptyMetricError";
}

/** The error for the value of `owner`, which has seen nothing. */
export function emptyMetricError(owner: object): EmptyMetricError {
  return new EmptyMetricError(`${owner.constructor.name} is empty: update it before asking for its value`);
}

/** Thrown for a statistic of a tracker that has seen nothing. */
export class EmptyTrackerError extends Error {
  override name = "EmptyTrackerError";
}

/** Thrown for a value of a record that has none. */
export class EmptyRecordError extends Error {
  override name = "EmptyRecordError";
}
