import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Generator, rand } from "@x/core";
import { PNG } from "pngjs";

const SIDE = 12;

/** Writes `count` noisy images each of the classes "across" and "=down", and gives their paths. */
export function writeStripes(folder: string, count: number): string[] {
  const generator = new Generator(0);
  return ["across", "=down"].flatMap((name, kind) =>
    Array.from({ length: count }, (_, index) => {
      const png = new PNG({ width: SIDE, height: SIDE });
      for (const [pixel, noise] of rand([SIDE * SIDE], { generator })
        .toArray()
        .entries()) {
        const line = kind === 0 ? Math.floor(pixel / SIDE) : pixel % SIDE;
        png.data.fill(150 * ((line >> 1) % 2) + 100 * noise, 4 * pixel, 4 * pixel + 3)[4 * pixel + 3] = 255;
      }
      mkdirSync(join(folder, name), { recursive: true });
      const path = join(folder, name, `${index}.png`);
      writeFileSync(path, PNG.sync.write(png));
      return path;
    }),
  );
}

/** An untidy table of orders. One is returned if it is from Oslo, or from a weekend. Its cost follows its price. */
export function orders(count: number) {
  return rand([count, 4], { generator: new Generator(0) })
    .toArray()
    .map(([a, b, c, noise], row) => {
      const town = ["Oslo", "Rome", "Lima", "Bern"][Math.floor(4 * a)];
      const date = new Date(Date.UTC(2024, 0, 1 + Math.floor(366 * b)));
      const isReturned = town === "Oslo" || date.getUTCDay() % 6 === 0;
      return {
        order_id: `=A${row}`,
        town: row % 7 === 0 ? town.toUpperCase() : town,
        ordered: date.toLocaleDateString("en-GB", { timeZone: "UTC" }),
        price: `$${(100 * c).toFixed(2)}`,
        noise: row % 9 === 0 ? "NA" : noise.toFixed(3),
        cost: (50 * c - 30).toFixed(2),
        returned: isReturned ? (row % 5 === 0 ? "Yes" : "yes") : "no",
      };
    });
}

/** Writes some columns of `rows` as a CSV file, and gives its path. */
export function writeCsv(path: string, rows, columns = Object.keys(rows[0])): string {
  writeFileSync(path, [columns, ...rows.map((row) => columns.map((name) => row[name]))].join("\n"));
  return path;
}
