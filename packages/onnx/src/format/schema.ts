// The numbers of the fields of onnx.proto that are used here, and of its types.
export const MODEL = { irVersion: 1, graph: 7, opsets: 8, functions: 25 } as const;
export const OPSET = { domain: 1, version: 2 } as const;
export const GRAPH = {
  nodes: 1,
  initializers: 5,
  inputs: 11,
  outputs: 12,
  valueInfos: 13,
  sparseInitializers: 15,
} as const;
export const NODE = { inputs: 1, outputs: 2, operator: 4, attributes: 5, domain: 7 } as const;
export const ATTRIBUTE = {
  name: 1,
  float: 2,
  integer: 3,
  text: 4,
  tensor: 5,
  graph: 6,
  integers: 8,
  type: 20,
} as const;
export const ATTRIBUTE_TYPE = { integer: 2, text: 3, tensor: 4, integers: 7 } as const;
export const TENSOR = {
  dims: 1,
  type: 2,
  int64s: 7,
  name: 8,
  raw: 9,
  externalData: 13,
  location: 14,
} as const;
export const ENTRY = { key: 1, value: 2 } as const;
export const VALUE_INFO = { name: 1, type: 2 } as const;
export const TYPE = { tensor: 1 } as const;
export const TENSOR_TYPE = { element: 1, shape: 2 } as const;
export const SHAPE = { axes: 1 } as const;
export const AXIS = { size: 1, name: 2 } as const;

export const ELEMENT = { float32: 1, int32: 6, int64: 7, float16: 10, float64: 11 } as const;
