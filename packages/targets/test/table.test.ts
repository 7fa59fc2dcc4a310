import { logProbTable } from '@cubewalk/core';
import { describe, expect, test } from 'vitest';
import { allStates, expectClose, read, refusal } from './support.js';

const readTable = (text) => read(text, { vartype: 'spin' });
const expectEnergy = (target, energy) =>
  expectClose(
    logProbTable(target),
    allStates(target.dimension).map((x) => -energy(x)),
  );

describe('a list of terms', () => {
  test.each([
    ['no header', 'a,b,1.5\nb,c,-2\nc,c,0.25'],
    ['tabs', 'u\tv\tweight\na\tb\t1.5\nb\tc\t-2\nc\tc\t0.25\n'],
    ['semicolons and decimal commas', 'U;V;WEIGHT\na;b;1,5\nb;c;-2\nc;c;0,25\n'],
    ['quoted decimal commas', '"u","v","w"\n"a","b","1,5"\n"b","c","-2"\n"c","c","0,25"\n'],
    [
      'titles and empty rows',
      'Couplings, run 2,\nYear,2024,\n,,\nu,v,weight\na,b,1.5\n\n,,\nb,c,-2\nc,c,0.25\n,,\n',
    ],
    ['a title and no header', 'Run number 3\na;b;1,5\nb;c;-2\nc;c;0,25'],
    ['a header in any language', 'sep=;\nvon;nach;Gewicht\na;b;1,5\nb;c;-2\nc;c;0,25'],
    ['columns in another order', 'Weight,note,Source,Target\n1.5,x,a,b\n-2,,b,c\n0.25,"y, z",c,c'],
    ['the index column of pandas', ',u,v,weight\n0,a,b,1.5\n1,b,c,-2\n2,c,c,0.25'],
    [
      'a margin, padding and a typeset minus',
      ',u, v, weight,\n,a , "b" , 1.5,\n,b, c, −2,\n,c, c, .25,',
    ],
    ['a spacer column', 'a,b,,1.5\nb,c,,-2\nc,c,,0.25'],
    ['spaces', 'u v weight\na  b  1.5\nb  c  -2\nc  c  0.25'],
  ])('with %s', (_, text) => {
    const { target, format } = readTable(text);
    expect([format, target.labels]).toEqual(['table', ['a', 'b', 'c']]);
    expectEnergy(target, ([a, b, c]) => 1.5 * a * b - 2 * b * c + 0.25 * c);
  });

  test('labels are any text', () => {
    const { target } = readTable('"Smith, J.",#1,1\n#1,"say ""hi""",1\nNew York,5" pipe,1\n01,1,1');
    expect(target.labels).toEqual([
      'Smith, J.',
      '#1',
      'say "hi"',
      'New York',
      '5" pipe',
      '01',
      '1',
    ]);
  });

  test('the description names all that was not read as data', () => {
    const { description } = readTable('Notes\n\nu,v,weight,colour\na,b,1,red');
    expect(description).toContain('title on line 1; header on line 3; column "colour" not used');
  });
});

describe('a matrix', () => {
  test.each([
    ['1,2\n3,4', undefined],
    ['1\t2\n3\t4', undefined],
    ['1.0e+00 2.0e+00\n3.0e+00 4.0e+00', undefined],
    ['1,5\n,4', undefined],
    ['Q\np;q\n1;2,5\n2,5;4', ['p', 'q']],
    [',0,1\n0,1,2\n1,3,4', ['0', '1']],
    ['\tp\tq\np\t1\t2\nq\t3\t4', ['p', 'q']],
    [',P,Q\nq,3,4\np,1,2', ['p', 'q']],
    ['Title,,\nname,u,v\nu,1,5\nv,,4', ['u', 'v']],
  ])('%j sums both triangles, and its diagonal is linear', (text, labels) => {
    const { target } = readTable(text);
    expect(target.labels).toEqual(labels);
    expectEnergy(target, ([p, q]) => p + 5 * p * q + 4 * q);
  });

  test('with more rows than are looked at beforehand', () => {
    const names = Array.from({ length: 60 }, (_, i) => `s${i}`);
    const rows = names.map((name, i) => [name, ...names.map((_, j) => (i === j ? i : 0))]);
    const { target } = readTable([['id', ...names], ...rows].join('\n'));
    expect(target.labels).toEqual(names);
    expectClose(
      target.pairwise.fields,
      names.map((_, i) => -i),
    );
  });
});

test('a header settles three rows of three numbers', () => {
  expect(readTable('u,v,weight\n0,1,2\n1,2,3\n2,3,4').target.dimension).toBe(4);
  expect(readTable(',a,b,c\na,0,1,2\nb,1,2,3\nc,2,3,4').target.dimension).toBe(3);
});

test.each([
  ['0,1,2\n1,2,3\n2,3,4', /line 1: Three rows of three numbers are ambiguous/],
  ['0\t1\t2\n1\t2\t3\n2\t3\t4', /ambiguous/],
  ['a,b,c\n0,1,2\n1,2,3\n2,3,4', /line 2: .*ambiguous/],
  ['a,b,oops\nb,c,1', /line 1: The weight must be a finite number.*"oops"/],
  ['a,b,NaN\nc,d,1', /line 1: The weight must be a finite number/],
  ['a,b\nc,d,1', /line 1: The weight is missing/],
  ['a,b,1\n\n,c,1', /line 3: A variable is missing/],
  ['a,b,1\nb,c,0,5', /line 2: The row has 4 cells/],
  ['a,b,1\n"b,c,2\nc,d,3', /line 2: A quote opens/],
  ['u,v,weight\na,b,1\nTotal', /line 3/],
  ['u,v,weight', /line 1: No row follows/],
  ['a,b,"1,234"\nb,c,2', /line 1: "1,234" is ambiguous/],
  ['a;b;0,5\nb;c;1.234', /line 2: "1.234" is ambiguous/],
  ['1,2\n3,4\n5,6', /line 3: .*must be square/],
  ['1,2,3,4\n1,2,3,4', /line 2: .*ends after 2 rows/],
  ['1,2\n3,', /line 2: Entry 2 of the row is missing/],
  [',p,q\np,1,2\np,3,4', /line 3: No column is left for row "p"/],
  ['u,v,w\n1,2.0,1\n2,3.0,1', /labels 2 and 2.0 would be two variables/],
  ['1\t2\tn/a\n1\t3\t1', /Taken as maxcut; --format/],
])('%j is refused with its place and cause', (text, message) => {
  expect(refusal(() => readTable(text))).toMatch(message);
});

test('a table needs a vartype', () => {
  expect(refusal(() => read('a,b,1'))).toMatch(/Add --vartype/);
});
