// Files put together byte by byte, so that tests can get each field wrong.
import { crc32, deflateRawSync } from "node:zlib";

export function latin1(text: string): Buffer {
  return Buffer.from(text, "latin1");
}

function littleEndian(...fields: [value: number, width: number][]): Buffer {
  return Buffer.concat(
    fields.map(([value, width]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, width);
    }),
  );
}

export function safetensorsFile(header: object | string, data: Uint8Array = Buffer.alloc(0)): Buffer {
  const json = Buffer.from(typeof header === "string" ? header : JSON.stringify(header));
  return Buffer.concat([littleEndian([json.length, 8]), json, data]);
}

export function npyFile(dict: string, data: Uint8Array = Buffer.alloc(0)): Buffer {
  return Buffer.concat([latin1("\x93NUMPY\x01\0"), littleEndian([dict.length, 2]), latin1(dict), data]);
}

export function npyOfBytes(count: number, data: Uint8Array = Buffer.alloc(count)): Buffer {
  return npyFile(`{'descr': '|u1', 'fortran_order': False, 'shape': (${count},)}`, data);
}

export interface ZipMember {
  name: string;
  data: Buffer;
  method?: number;
  /** What the directory says instead of the truth. */
  claims?: { size?: number; offset?: number; flags?: number; checksum?: number };
}

export function zipFile(...members: ZipMember[]): Buffer {
  const [bodies, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const { name, data, method = 0, claims } of members) {
    const stored = method === 8 ? deflateRawSync(data) : data;
    const path = Buffer.from(name);
    const sizes = littleEndian([stored.length, 4], [claims?.size ?? data.length, 4], [path.length, 4]);
    const traits = littleEndian([20, 2], [claims?.flags ?? 0, 2], [method, 6], [claims?.checksum ?? crc32(data), 4]);
    const body = Buffer.concat([latin1("PK\x03\x04"), traits, sizes, path, stored]);
    directory.push(
      latin1("PK\x01\x02\x14\0"),
      traits,
      sizes,
      Buffer.alloc(10),
      littleEndian([claims?.offset ?? offset, 4]),
      path,
    );
    bodies.push(body);
    offset += body.length;
  }
  const listing = Buffer.concat(directory);
  const end = littleEndian([0, 4], [members.length, 2], [members.length, 2], [listing.length, 4], [offset, 6]);
  return Buffer.concat([...bodies, listing, latin1("PK\x05\x06"), end]);
}

/** A `.pt` file whose pickle is `opcodes`, written in Latin-1. */
export function torchFile(opcodes: string, records: Record<string, Buffer> = {}): Buffer {
  const members = Object.entries({ "data.pkl": latin1(`\x80\x02${opcodes}.`), ...records });
  return zipFile(...members.map(([name, data]) => ({ name: `archive/${name}`, data })));
}

export function idxFile(shape: number[], data: Iterable<number>, typeCode: number = 8): Buffer {
  const header = Buffer.alloc(4 + 4 * shape.length);
  header.set([typeCode, shape.length], 2);
  for (const [dim, size] of shape.entries()) header.writeUInt32BE(size, 4 + 4 * dim);
  return Buffer.concat([header, Uint8Array.from(data)]);
}

/** A batch of CIFAR-10 as Python 2 pickled it: one image for each label, with all its bytes `fill`. */
export function pickledCifarBatch(labels: number[], fill: number): Buffer {
  const count = String.fromCharCode(labels.length);
  const dtype = "cnumpy\ndtype\nU\x02u1K\0K\x01\x87R(K\x03U\x01|NNNJ\xff\xff\xff\xffJ\xff\xff\xff\xffK\0tb";
  const array = "cnumpy.core.multiarray\n_reconstruct\ncnumpy\nndarray\nK\0\x85U\x01b\x87R";
  return Buffer.concat([
    latin1(`\x80\x02}(U\x04data${array}(K\x01K${count}M\0\x0c\x86${dtype}\x89T`),
    littleEndian([3072 * labels.length, 4]),
    Buffer.alloc(3072 * labels.length, fill),
    latin1(`tbU\x06labels](${labels.map((label) => `K${String.fromCharCode(label)}`).join("")}eu.`),
  ]);
}
