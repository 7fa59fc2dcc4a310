import { expect, test } from 'vitest';
import { labelledValues } from '../dist/outputs/state-file.js';

test('a state file is read by its labels', () => {
  const read = (text) => labelledValues(text, ['a', 'b,"c"', '=d'], 'f');
  expect(read(`variable,value\n'=d,0\n"b,""c""",1\na,-1\n\n`)).toEqual(['-1', '1', '0']);
  expect(read('{"variables":["=d","a","b,\\"c\\""],"state":[0,1,1]}')).toEqual([1, 1, 0]);
  expect(read('1,0,1\n')).toBeUndefined();
  expect(() => read('variable,value\na,1\n')).toThrow(/no value for variable "b/);
  expect(() => read('variable,value\na,1\na,0\n')).toThrow(/twice/);
  expect(() => read('variable,value\na,1\ne,0\n')).toThrow(/Unknown variable/);
  expect(() => read('variable,value\na,1\nb\n')).toThrow(/line 3/);
});
