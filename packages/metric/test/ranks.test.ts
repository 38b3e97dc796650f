import { hasMpi, resultsOfRanks } from "@x/test-support";
import { expect, test } from "vitest";

test.runIf(hasMpi())("every metric and tracker has over ranks the bits that it has over the joined data", async () => {
  const script = new URL("ranks.rank.js", import.meta.url);
  const [alone] = await resultsOfRanks(1, script);
  expect(alone.values.length).toBeGreaterThanOrEqual(17);
  expect(alone.empty).toBe("EmptyMetricError");
  for (const counts of [
    [5, 18],
    [0, 16, 7],
  ]) {
    expect(await resultsOfRanks(counts.length, script)).toEqual(counts.map((ownCount) => ({ ...alone, ownCount })));
  }
});
