import { isUtf8 } from "node:buffer";
import {
  copyCost,
  malformed,
  PickledDict,
  PickledObject,
  PickledUnknown,
  PickleMachine,
  type PickleWorld,
} from "./pickle-machine.js";

const STOP = 0x2e;
const HIGHEST_PROTOCOL = 5;
const MAX_INTEGER_BYTES = 255;

type Instruction = (machine: PickleMachine) => unknown;

function pushing(value: Instruction): Instruction {
  return (machine) => machine.push(value(machine));
}

function toInteger(bytes: Buffer): number | bigint {
  if (bytes.length > MAX_INTEGER_BYTES) throw new RangeError(`the pickle has an integer of ${bytes.length} bytes`);
  const value = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).reverse().toString("hex")}`));
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Python 2 wrote an `int` of more than 32 bits in decimal. */
function parseInteger(text: string): number | bigint {
  if (!/^-?\d{1,20}$/.test(text)) throw malformed("an integer is not a number");
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}

/** Python 2 had one type for text and bytes. */
function toTextOrBytes(bytes: Buffer): string | Buffer {
  return isUtf8(bytes) ? bytes.toString() : bytes;
}

function append(machine: PickleMachine, values: readonly unknown[]): void {
  const list = machine.top();
  if (list instanceof PickledUnknown) return;
  if (!Array.isArray(list)) throw malformed("it appends to what is not a list");
  for (const value of values) list.push(value);
}

function setItems(machine: PickleMachine, items: readonly unknown[]): void {
  const dict = machine.top();
  if (dict instanceof PickledUnknown) return;
  if (!(dict instanceof PickledDict) || items.length % 2 !== 0) throw malformed("it sets items of what is not a dict");
  for (const item of items) dict.items.push(item);
}

function recall(machine: PickleMachine, index: number): unknown {
  if (!machine.memo.has(index)) throw malformed(`nothing is remembered as ${index}`);
  return machine.memo.get(index);
}

function call(machine: PickleMachine, [callee, args]: readonly unknown[]): unknown {
  if (!Array.isArray(args)) throw malformed("it makes an invalid call");
  // The memo lets one large argument be passed again and again.
  machine.spend(args.length / 8);
  for (const argument of args) machine.spend(copyCost(argument));
  return machine.world.call(callee, args, machine);
}

/** An instance of one of Python 2's old classes. */
function instantiate(machine: PickleMachine): unknown {
  const [callee, ...args] = machine.popMark();
  return call(machine, [callee, args]);
}

function findNamed(machine: PickleMachine, [module, name]: readonly unknown[]): unknown {
  if (typeof module !== "string" || typeof name !== "string") throw malformed("a name is not a string");
  return machine.world.findGlobal(`${module}.${name}`);
}

function setState(machine: PickleMachine): void {
  const [state] = machine.pop(1);
  const target = machine.top();
  if (target instanceof PickledObject) target.setState(state, machine);
  // The attributes of an `OrderedDict`, such as a state dict's `_metadata`, are not data.
  else if (!(target instanceof PickledDict)) throw malformed("it sets the state of what is not a dict or an instance");
}

function checkProtocol(protocol: number): void {
  if (protocol > HIGHEST_PROTOCOL) throw new Error(`pickle protocol ${protocol} is not supported`);
}

/** The opcodes that Python writes for data in protocols 2 to 5. Tuples and sets become arrays. */
const INSTRUCTIONS: Readonly<Record<string, [opcode: number, Instruction]>> = {
  PROTO: [0x80, (m) => checkProtocol(m.unsigned(1))],
  FRAME: [0x95, (m) => m.skip(8)],
  MARK: [0x28, (m) => m.mark()],
  POP: [0x30, (m) => m.pop(1)],
  POP_MARK: [0x31, (m) => m.popMark()],
  NONE: [0x4e, pushing(() => null)],
  NEWTRUE: [0x88, pushing(() => true)],
  NEWFALSE: [0x89, pushing(() => false)],
  BININT: [0x4a, pushing((m) => m.bytes.readInt32LE(m.skip(4)))],
  BININT1: [0x4b, pushing((m) => m.unsigned(1))],
  BININT2: [0x4d, pushing((m) => m.unsigned(2))],
  INT: [0x49, pushing((m) => parseInteger(m.line()))],
  LONG1: [0x8a, pushing((m) => toInteger(m.counted(1)))],
  LONG4: [0x8b, pushing((m) => toInteger(m.counted(4)))],
  BINFLOAT: [0x47, pushing((m) => m.bytes.readDoubleBE(m.skip(8)))],
  SHORT_BINSTRING: [0x55, pushing((m) => toTextOrBytes(m.counted(1)))],
  BINSTRING: [0x54, pushing((m) => toTextOrBytes(m.counted(4)))],
  SHORT_BINUNICODE: [0x8c, pushing((m) => m.counted(1).toString())],
  BINUNICODE: [0x58, pushing((m) => m.counted(4).toString())],
  BINUNICODE8: [0x8d, pushing((m) => m.counted(8).toString())],
  SHORT_BINBYTES: [0x43, pushing((m) => m.counted(1))],
  BINBYTES: [0x42, pushing((m) => m.counted(4))],
  BINBYTES8: [0x8e, pushing((m) => m.counted(8))],
  BYTEARRAY8: [0x96, pushing((m) => m.counted(8))],
  EMPTY_TUPLE: [0x29, pushing(() => [])],
  TUPLE1: [0x85, pushing((m) => m.pop(1))],
  TUPLE2: [0x86, pushing((m) => m.pop(2))],
  TUPLE3: [0x87, pushing((m) => m.pop(3))],
  TUPLE: [0x74, pushing((m) => m.popMark())],
  EMPTY_LIST: [0x5d, pushing(() => [])],
  APPEND: [0x61, (m) => append(m, m.pop(1))],
  APPENDS: [0x65, (m) => append(m, m.popMark())],
  EMPTY_SET: [0x8f, pushing(() => [])],
  ADDITEMS: [0x90, (m) => append(m, m.popMark())],
  FROZENSET: [0x91, pushing((m) => m.popMark())],
  EMPTY_DICT: [0x7d, pushing(() => new PickledDict())],
  SETITEM: [0x73, (m) => setItems(m, m.pop(2))],
  SETITEMS: [0x75, (m) => setItems(m, m.popMark())],
  BINPUT: [0x71, (m) => m.memo.set(m.unsigned(1), m.top())],
  LONG_BINPUT: [0x72, (m) => m.memo.set(m.unsigned(4), m.top())],
  MEMOIZE: [0x94, (m) => m.memo.set(m.memo.size, m.top())],
  BINGET: [0x68, pushing((m) => recall(m, m.unsigned(1)))],
  LONG_BINGET: [0x6a, pushing((m) => recall(m, m.unsigned(4)))],
  GLOBAL: [0x63, pushing((m) => findNamed(m, [m.line(), m.line()]))],
  STACK_GLOBAL: [0x93, pushing((m) => findNamed(m, m.pop(2)))],
  BINPERSID: [0x51, pushing((m) => m.world.findPersistent(m.pop(1)[0]))],
  REDUCE: [0x52, pushing((m) => call(m, m.pop(2)))],
  NEWOBJ: [0x81, pushing((m) => call(m, m.pop(2)))],
  NEWOBJ_EX: [0x92, pushing((m) => call(m, m.pop(3)))],
  OBJ: [0x6f, pushing(instantiate)],
  BUILD: [0x62, setState],
};

const BY_OPCODE = new Map(Object.values(INSTRUCTIONS));

/** Reads the pickle at `start`, and gives its value and where it ends. */
export function unpickle(bytes: Buffer, start: number, world: PickleWorld): [value: unknown, end: number] {
  const machine = new PickleMachine(bytes, start, world);
  for (let opcode = machine.unsigned(1); opcode !== STOP; opcode = machine.unsigned(1)) {
    const instruction = BY_OPCODE.get(opcode);
    if (!instruction) throw new Error(`the pickle's opcode 0x${opcode.toString(16)} is not supported`);
    machine.spend(1);
    instruction(machine);
  }
  return [machine.top(), machine.position];
}
