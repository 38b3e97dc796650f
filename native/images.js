// sharp has a binary of its own. It belongs to this package, the one that a bundled program keeps beside it.
export async function loadSharp() {
  return (await import("sharp")).default;
}
