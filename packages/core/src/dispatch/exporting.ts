let isActive = false;

/** Whether a model is being traced for export. It must then take the same steps whatever its batch and its history. */
export function isExporting(): boolean {
  return isActive;
}

/** Runs `body`, which traces a model for export. */
export function whileExporting<Result>(body: () => Result): Result {
  const outer = isActive;
  isActive = true;
  try {
    return body();
  } finally {
    isActive = outer;
  }
}
