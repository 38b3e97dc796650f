import { Progress } from "@x/train";
import { duration } from "@x/train/report";
import { afterEach, describe, expect, test, vi } from "vitest";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe("Progress", () => {
  function written(isTTY: boolean, work: (progress: Progress) => void): string {
    vi.stubEnv("TERM", "xterm");
    let text = "";
    const progress = new Progress("training", 4, { stream: { isTTY, write: (chunk) => (text += chunk) } });
    work(progress);
    progress.stop();
    return text;
  }

  test("draws a bar on a terminal", () => {
    const text = written(true, (progress) => {
      progress.update(2, "loss 1");
      progress.log("epoch 1");
    });
    expect(text).toMatch(/epoch 1\n.*training {2}█{12}░{12} {2}50%.*loss 1/s);
    expect(text.endsWith("\r\u001b[K")).toBe(true);
  });

  test("prints plain lines elsewhere, and breaks a long silence", () => {
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    const text = written(false, (progress) => {
      progress.advance();
      progress.log("epoch 1");
      clock.mockReturnValue(30_000);
      progress.update(3, "loss 1");
    });
    expect(text).toBe("epoch 1\ntraining  75%  10.0 s left  loss 1\n");
  });

  test("writes long times in minutes", () => {
    expect([0.04, 59.96, 185].map(duration)).toEqual(["0.0 s", "1 min 00 s", "3 min 05 s"]);
  });
});
