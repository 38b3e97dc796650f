import { readFileSync } from "node:fs";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { tensor } from "@x/core";
import { temporaryFolder } from "@x/test-support";
import { TensorBoardWriter } from "@x/train";
import { PNG } from "pngjs";
import { expect, test } from "vitest";

/** The fields of a message, by number. */
function fieldsOf(bytes: Uint8Array) {
  const [reader, fields] = [new BinaryReader(bytes), {}];
  const readers = {
    [WireType.Varint]: "int32",
    [WireType.Bit32]: "float",
    [WireType.Bit64]: "double",
    [WireType.LengthDelimited]: "bytes",
  };
  while (reader.pos < reader.len) {
    const [number, type] = reader.tag();
    fields[number] = reader[readers[type]]();
  }
  return fields;
}

test("an event file holds its version, scalars and images", () => {
  const writer = new TensorBoardWriter(temporaryFolder());
  writer.addScalar("loss", tensor(0.5), 3);
  writer.addImage("image", tensor([[0, 1]]), 4);
  const file = readFileSync(writer.path);
  // Every event file starts so: the length 24, and its masked CRC-32C.
  expect(file.subarray(0, 12).toString("hex")).toBe("1800000000000000a37f4b22");
  const events = [];
  for (let at = 0; at < file.length; at += 16 + file.readUInt32LE(at))
    events.push(fieldsOf(file.subarray(at + 12, at + 12 + file.readUInt32LE(at))));
  const [scalar, image] = events.slice(1).map((event) => fieldsOf(fieldsOf(event[5])[1]));
  expect([String(events[0][3]), events[1][2], String(scalar[1]), scalar[2]]).toEqual(["brain.Event:2", 3, "loss", 0.5]);
  expect([...PNG.sync.read(fieldsOf(image[4])[4]).data]).toEqual([0, 0, 0, 255, 255, 255, 255, 255]);
  expect(() => writer.addImage("image", tensor([1]), 0)).toThrow("expected an image");
});
