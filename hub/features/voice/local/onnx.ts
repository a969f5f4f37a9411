// Writes ONNX models. Field numbers are those of https://github.com/onnx/onnx/blob/main/onnx/onnx.proto.

const IR_VERSION = 9;
const MICROSOFT = 'com.microsoft';
const ELEMENT_TYPES = { float32: 1, uint8: 2, int32: 6, int64: 7 };
const ATTRIBUTE_TYPES = { int: 2, ints: 7 };

type Message = Uint8Array[];
type Data = Float32Array | Uint8Array | BigInt64Array;

function varint(value: number): number[] {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [...bytes, Number(rest)];
}

/** A protobuf field. It stays in pieces, so that weights are copied only once, at the end. */
function field(number: number, value: number | string | Message): Message {
  if (typeof value === 'number') return [Uint8Array.of(...varint(number << 3), ...varint(value))];
  const pieces = typeof value === 'string' ? [Buffer.from(value)] : value;
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  return [Uint8Array.of(...varint((number << 3) | 2), ...varint(length)), ...pieces];
}

const message = (...fields: [number, number | string | Message][]): Message => fields.flatMap((each) => field(...each));
const repeated = <Value>(number: number, values: Value[]) => values.map((value): [number, Value] => [number, value]);

function typeOf(data: Data): keyof typeof ELEMENT_TYPES {
  if (data instanceof Float32Array) return 'float32';
  if (data instanceof BigInt64Array) return 'int64';
  return 'uint8';
}

function attribute([name, value]: [string, number | number[]]): Message {
  if (typeof value === 'number') return message([1, name], [3, value], [20, ATTRIBUTE_TYPES.int]);
  return message([1, name], ...repeated(8, value), [20, ATTRIBUTE_TYPES.ints]);
}

/** A model in the making. Each method returns the name of the value that it adds. */
export class Graph {
  readonly #fields: Message[] = [field(2, 'graph')];
  #count = 0;

  input(name: string, type: keyof typeof ELEMENT_TYPES = 'float32'): string {
    this.#fields.push(field(11, message([1, name], [2, field(1, field(1, ELEMENT_TYPES[type]))])));
    return name;
  }

  output(name: string, value: string): void {
    this.#fields.push(field(1, message([1, value], [2, name], [4, 'Identity'])));
    this.#fields.push(field(12, message([1, name], [2, field(1, field(1, ELEMENT_TYPES.float32))])));
  }

  constant(data: Data, shape: number[] = [data.length]): string {
    const name = this.#newName();
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    this.#fields.push(
      field(5, message(...repeated(1, shape), [2, ELEMENT_TYPES[typeOf(data)]], [8, name], [9, [bytes]])),
    );
    return name;
  }

  number(value: number): string {
    return this.constant(Float32Array.of(value), []);
  }

  integers(...values: number[]): string {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  /** An operator's name starts with "ms." if it is one of ONNX Runtime's own. An input that is left out is "". */
  node(operator: string, inputs: string[], attributes: Record<string, number | number[]> = {}): string {
    const [type = '', domain = ''] = operator.startsWith('ms.') ? [operator.slice(3), MICROSOFT] : [operator];
    const name = this.#newName();
    const described = Object.entries(attributes).map(attribute);
    this.#fields.push(
      field(1, message(...repeated(1, inputs), [2, name], [4, type], ...repeated(5, described), [7, domain])),
    );
    return name;
  }

  toBytes(): Uint8Array {
    const operatorSets = [message([1, ''], [2, 17]), message([1, MICROSOFT], [2, 1])];
    return Buffer.concat(message([1, IR_VERSION], ...repeated(8, operatorSets), [7, this.#fields.flat()]));
  }

  #newName(): string {
    return `v${this.#count++}`;
  }
}
