// Adapts the TopK and MatMul operators of onnxruntime-node, on one thread. It runs only on Node.

import { requireHeavy } from '../harness/heavy.js';
import { rowsOf, sizeOf, type Dataset } from '../inputs/vectors.js';
import { storedRows } from './searchers.js';

interface Session {
  run(inputs: { input: unknown }): Promise<{ indices: { data: BigInt64Array }; values: { data: Float32Array } }>;
}

const { InferenceSession, Tensor } = requireHeavy('onnxruntime-node') as {
  InferenceSession: { create(model: Uint8Array, options: object): Promise<Session> };
  Tensor: new (type: 'float32', data: Float32Array, shape: number[]) => unknown;
};

const protobuf = requireHeavy('protobufjs') as {
  parse(schema: string): { root: { lookupType(name: string): { encode(message: object): { finish(): Uint8Array } } } };
};

/** The fields of the ONNX file format that these two models need. */
const SCHEMA = `
  syntax = "proto2";
  message Model { optional int64 irVersion = 1; optional Graph graph = 7; repeated OperatorSet operatorSets = 8; }
  message OperatorSet { optional int64 version = 2; }
  message Graph {
    repeated Node nodes = 1; optional string name = 2; repeated Tensor constants = 5;
    repeated Value inputs = 11; repeated Value outputs = 12;
  }
  message Node { repeated string inputs = 1; repeated string outputs = 2; optional string operator = 4; }
  message Tensor { repeated int64 shape = 1; optional int32 type = 2; optional string name = 8; optional bytes data = 9; }
  message Value { optional string name = 1; optional Type type = 2; }
  message Type { optional TensorType tensor = 1; }
  message TensorType { optional int32 element = 1; }`;
const [FLOAT, INT64] = [1, 7];

/** Opens a model that gives the best `k` of each row of its input, after multiplying that by `weights` if given. */
function openModel(k: number, weights?: { shape: number[]; data: Float32Array }): Promise<Session> {
  const value = (name: string, element: number): object => ({ name, type: { tensor: { element } } });
  const constants = [{ name: 'k', type: INT64, shape: [1], data: new Uint8Array(BigInt64Array.of(BigInt(k)).buffer) }];
  const nodes = [{ operator: 'TopK', inputs: [weights ? 'scores' : 'input', 'k'], outputs: ['values', 'indices'] }];
  if (weights) {
    const data = new Uint8Array(weights.data.buffer as ArrayBuffer);
    constants.push({ name: 'weights', type: FLOAT, shape: weights.shape, data });
    nodes.unshift({ operator: 'MatMul', inputs: ['input', 'weights'], outputs: ['scores'] });
  }
  const outputs = [value('values', FLOAT), value('indices', INT64)];
  const graph = { name: 'best', nodes, constants, inputs: [value('input', FLOAT)], outputs };
  const model = { irVersion: 8, operatorSets: [{ version: 17 }], graph };
  const bytes = protobuf.parse(SCHEMA).root.lookupType('Model').encode(model).finish();
  return InferenceSession.create(bytes, { intraOpNumThreads: 1, interOpNumThreads: 1, logSeverityLevel: 3 });
}

/** Runs a model, and returns its 64-bit indices as pairs of 32-bit words, of which the first is the index. */
async function bestIndices(session: Session, rows: Float32Array, columns: number): Promise<Uint32Array> {
  const { indices } = await session.run({ input: new Tensor('float32', rows, [rows.length / columns, columns]) });
  return new Uint32Array(indices.data.buffer, indices.data.byteOffset, 2 * indices.data.length);
}

/** Returns a function that gives the columns of the best `k` of each row, in every second element. */
export async function onnxTopK(k: number, columns: number): Promise<(scores: Float32Array) => Promise<Uint32Array>> {
  const session = await openModel(k);
  return (scores) => bestIndices(session, scores, columns);
}

/** Returns a search by cosine. The vectors are a constant of the model, which lets onnxruntime pack them beforehand. */
export async function onnxSearch(dataset: Dataset, k: number): Promise<(queries: Float32Array) => Promise<number[][]>> {
  const [size, { dimensions }] = [sizeOf(dataset), dataset];
  const data = new Float32Array(size * dimensions);
  rowsOf(storedRows(dataset, 'cosine'), dimensions).forEach((vector, row) => {
    for (let index = 0; index < dimensions; index++) data[index * size + row] = vector[index];
  });
  const session = await openModel(k, { shape: [dimensions, size], data });
  return async (queries) => {
    const words = await bestIndices(session, queries, dimensions);
    return Array.from({ length: queries.length / dimensions }, (_, query) =>
      Array.from({ length: k }, (_, rank) => words[2 * (query * k + rank)]),
    );
  };
}
