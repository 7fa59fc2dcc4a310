// Protocol buffers without a schema, so that whatever is not edited here is passed on byte for byte.
import { InputError } from '@cubewalk/core';
import protobuf from 'protobufjs/minimal.js';

const [VARINT, BYTES, FIXED32] = [0, 2, 5];

interface Field {
  readonly number: number;
  readonly wireType: number;
  /** Without its tag and length. */
  readonly payload: Uint8Array;
  readonly whole: Uint8Array;
}

export class Message {
  private readonly fields: Field[] = [];

  constructor(readonly bytes: Uint8Array) {
    reading(bytes, (reader) => {
      const start = reader.pos;
      const tag = reader.uint32();
      const [wireType, afterTag] = [tag & 7, reader.pos];
      const delimited = wireType === BYTES ? reader.bytes() : void reader.skipType(wireType);
      const payload = delimited ?? bytes.subarray(afterTag, reader.pos);
      const whole = bytes.subarray(start, reader.pos);
      this.fields.push({ number: tag >>> 3, wireType, payload, whole });
    });
  }

  payloads(number: number): Uint8Array[] {
    return this.fields.filter((field) => field.number === number).map(({ payload }) => payload);
  }

  messages(number: number): Message[] {
    return this.payloads(number).map((payload) => new Message(payload));
  }

  /** An empty one where there is none. */
  message(number: number): Message {
    return this.messages(number).at(-1) ?? new Message(new Uint8Array());
  }

  texts(number: number): string[] {
    return this.payloads(number).map((payload) => Buffer.from(payload).toString());
  }

  text(number: number): string {
    return this.texts(number).at(-1) ?? '';
  }

  /** Packed or not. */
  integers(number: number): number[] {
    const values: number[] = [];
    for (const payload of this.payloads(number)) {
      reading(payload, (reader) => {
        const { low, high } = reader.int64();
        values.push(high * 2 ** 32 + (low >>> 0));
      });
    }
    return values;
  }

  float(number: number): number | undefined {
    const field = this.fields.findLast((one) => one.number === number && one.wireType === FIXED32);
    return field && Buffer.from(field.payload).readFloatLE();
  }

  /** Its bytes with these fields in place of those of the same numbers. */
  with(changes: Fields): Uint8Array {
    const kept = this.fields.filter(({ number }) => !(number in changes));
    return Buffer.concat([...kept.map(({ whole }) => whole), encode(changes)]);
  }
}

/** A number is an integer. */
type Value = number | string | Uint8Array;
export type Fields = Readonly<Record<number, Value | readonly Value[]>>;

export function encode(fields: Fields): Uint8Array {
  const writer = protobuf.Writer.create();
  for (const [number, values] of Object.entries(fields)) {
    for (const value of Array.isArray(values) ? values : [values]) {
      writer.uint32((Number(number) << 3) | (typeof value === 'number' ? VARINT : BYTES));
      if (typeof value === 'number') writer.int64(value);
      else if (typeof value === 'string') writer.string(value);
      else writer.bytes(value);
    }
  }
  return writer.finish();
}

function reading(bytes: Uint8Array, next: (reader: protobuf.Reader) => void): void {
  const reader = new protobuf.Reader(bytes);
  try {
    while (reader.pos < reader.len) next(reader);
  } catch (cause) {
    throw new InputError('The file is not ONNX, or it is damaged or cut off.', { cause });
  }
}
