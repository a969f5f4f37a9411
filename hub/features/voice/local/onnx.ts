// A minimal writer of ONNX models, with only what `whisper-graph.ts` and `mel.ts` need. An ONNX model is a protobuf
// message that holds a graph: its inputs, its outputs, its constants, and operator nodes that refer to tensors by name.
// The few message types are encoded by hand, which avoids a protobuf dependency.

const IR_VERSION = 9;
const ONNX_OPSET = 17;
/** The domain of ONNX Runtime's own operators. */
const MICROSOFT = 'com.microsoft';
const ELEMENT_TYPES = { float32: 1, uint8: 2, int32: 6, int64: 7 };
const ATTRIBUTE_TYPES = { int: 2, ints: 7 };

// Protobuf field numbers, by message type, from https://github.com/onnx/onnx/blob/main/onnx/onnx.proto.
const MODEL = { irVersion: 1, graph: 7, opsetImport: 8 };
const OPERATOR_SET = { domain: 1, version: 2 };
const GRAPH = { node: 1, name: 2, initializer: 5, input: 11, output: 12 };
const NODE = { input: 1, output: 2, opType: 4, attribute: 5, domain: 7 };
const ATTRIBUTE = { name: 1, int: 3, ints: 8, type: 20 };
const TENSOR = { dims: 1, dataType: 2, name: 8, rawData: 9 };
const VALUE_INFO = { name: 1, type: 2 };
const TYPE = { tensorType: 1 };
const TENSOR_TYPE = { elemType: 1 };

/** Encoded protobuf, as chunks that are not yet joined. */
type Message = Uint8Array[];
type Data = Float32Array | Uint8Array | BigInt64Array;

function varint(value: number): number[] {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [...bytes, Number(rest)];
}

/**
 * Encodes a protobuf field: a number as a varint (wire type 0), and anything else as length-delimited (wire type 2).
 * The result stays in chunks, so that the weights are copied only once, in `toBytes`.
 */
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
  if (typeof value === 'number')
    return message([ATTRIBUTE.name, name], [ATTRIBUTE.int, value], [ATTRIBUTE.type, ATTRIBUTE_TYPES.int]);
  return message([ATTRIBUTE.name, name], ...repeated(ATTRIBUTE.ints, value), [ATTRIBUTE.type, ATTRIBUTE_TYPES.ints]);
}

/** Describes an input or output of a graph. It declares no shape, so the tensor may have any. */
function valueInfo(name: string, type: keyof typeof ELEMENT_TYPES): Message {
  const tensorType = field(TYPE.tensorType, field(TENSOR_TYPE.elemType, ELEMENT_TYPES[type]));
  return message([VALUE_INFO.name, name], [VALUE_INFO.type, tensorType]);
}

/** Builds an ONNX graph. A method that adds a tensor returns its name, which later nodes take as an input. */
export class Graph {
  readonly #fields: Message[] = [field(GRAPH.name, 'graph')];
  #count = 0;

  input(name: string, type: keyof typeof ELEMENT_TYPES = 'float32'): string {
    this.#fields.push(field(GRAPH.input, valueInfo(name, type)));
    return name;
  }

  /** Exposes the tensor `value` as the output `name`. An Identity node does the renaming. */
  output(name: string, value: string): void {
    this.#fields.push(field(GRAPH.node, message([NODE.input, value], [NODE.output, name], [NODE.opType, 'Identity'])));
    this.#fields.push(field(GRAPH.output, valueInfo(name, 'float32')));
  }

  constant(data: Data, shape: number[] = [data.length]): string {
    const name = this.#newName();
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    this.#fields.push(
      field(
        GRAPH.initializer,
        message(
          ...repeated(TENSOR.dims, shape),
          [TENSOR.dataType, ELEMENT_TYPES[typeOf(data)]],
          [TENSOR.name, name],
          [TENSOR.rawData, [bytes]],
        ),
      ),
    );
    return name;
  }

  scalar(value: number): string {
    return this.constant(Float32Array.of(value), []);
  }

  integers(...values: number[]): string {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  /** Adds an operator with one output. Prefix ONNX Runtime's own operators with "ms.". Pass "" to skip an input. */
  node(operator: string, inputs: string[], attributes: Record<string, number | number[]> = {}): string {
    const [type = '', domain = ''] = operator.startsWith('ms.') ? [operator.slice(3), MICROSOFT] : [operator];
    const name = this.#newName();
    const encodedAttributes = Object.entries(attributes).map(attribute);
    this.#fields.push(
      field(
        GRAPH.node,
        message(
          ...repeated(NODE.input, inputs),
          [NODE.output, name],
          [NODE.opType, type],
          ...repeated(NODE.attribute, encodedAttributes),
          [NODE.domain, domain],
        ),
      ),
    );
    return name;
  }

  toBytes(): Uint8Array {
    const operatorSets = [
      message([OPERATOR_SET.domain, ''], [OPERATOR_SET.version, ONNX_OPSET]),
      message([OPERATOR_SET.domain, MICROSOFT], [OPERATOR_SET.version, 1]),
    ];
    return Buffer.concat(
      message([MODEL.irVersion, IR_VERSION], ...repeated(MODEL.opsetImport, operatorSets), [
        MODEL.graph,
        this.#fields.flat(),
      ]),
    );
  }

  #newName(): string {
    return `v${this.#count++}`;
  }
}
