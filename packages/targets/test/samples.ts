// One model in every format. On bits a, b, c, d its energy is `energy`, plus each file's constant.
export const energy = ([a, b, c, d]) => -a + 0.5 * b - 2 * d + 2 * a * b - 1.5 * b * c + 3 * c * d;

const potentials = (...energies) => energies.map((value) => Math.exp(-value)).join(' ');

export const SAMPLES = {
  biqmac: { text: '4 6\n1 1 -1\n2 2 0.5\n4 4 -2\n1 2 1\n3 2 -0.75\n3 4 1.5\n' },
  qbsolv: {
    text: 'c four bits\np qubo 0 4 3 3\n0 0 -1\n1 1 0.5\n3 3 -2\nc couplers\n0 1 2\n1 2 -1.5\n2 3 3\n',
  },
  coo: { text: '# vartype=BINARY\n0 0 -1\n0 5 2.\n5 5 5e-1\n5 7 -1.5\n7 9 3\n9 9 -2\n' },
  'coo, on spins': {
    text: '# vartype: SPIN\n0 1 0.5\n1 1 0.375\n1 2 -0.375\n2 2 0.375\n2 3 0.75\n3 3 -0.25\n',
    constant: 0.375,
  },
  bqm: {
    text: JSON.stringify(
      {
        type: 'BinaryQuadraticModel',
        variable_labels: ['a', 1, ['c', 2], 'd'],
        variable_type: 'BINARY',
        offset: 7,
        linear_biases: [-1, 0.5, 0, -2],
        quadratic_head: [0, 2, 2],
        quadratic_tail: [1, 1, 3],
        quadratic_biases: [2, -1.5, 3],
      },
      null,
      1,
    ),
    constant: 7,
  },
  table: {
    text: 'u,v,weight\na,a,-1\na,b,2\nb,b,0.5\nb,c,-1.5\nc,d,3\nd,d,-2\n',
    options: { vartype: 'binary' },
  },
  'table, as a matrix': {
    text: '-1,1.5,0,0\n0.5,0.5,-1.5,0\n0,0,0,1\n0,0,2,-2\n',
    options: { vartype: 'binary' },
  },
  uai: {
    text:
      'MARKOV\n4\n2 2 2 2\n3\n2 1 0\n2 1 2\n2 2 3\n\n' +
      `4\n${potentials(0, -1, 0.5, 1.5)}\n4\n${potentials(0, 0, 0, -1.5)}\n4\n${potentials(0, -2, 0, 1)}\n`,
  },
  dimacs: {
    text: 'p wcnf 4 6 100\n1 1 0\n1 2 0\n2 4 0\n2 -1 -2 0\n1.5 -2 3 0\n3 -3 -4 0\n',
    constant: 4,
  },
  'dimacs, with no header': {
    text: '1 1 0\n1 2 0\n2 4 0\n2 -1 -2 0\n1.5 -2 3 0\n3 -3 -4 0\n',
    constant: 4,
  },
  json: {
    text: '{\n"target": "pairwise",\n"vartype": "binary",\n"fields": [1, -0.5, 0, 2],\n"edges": [[0, 1, -2], [1, 2, 1.5], [2, 3, -3]]\n}\n',
  },
};

/** The same, once vertex 5 is fixed to +1: a cut has no linear terms. */
export const MAXCUT = '5 6\n1 2 1\n2 3 -0.75\n3 4 1.5\n2 5 0.75\n3 5 0.75\n4 5 -0.5\n';

export const BIF = `network lawn {
}
variable sky {
  type discrete [ 3 ] { clear, grey, rain };
}
variable hose {
  type discrete [ 2 ] { on, off };
}
variable lawn {
  type discrete [ 2 ] { wet, dry };
}
probability ( sky ) {
  table 0.5, 0.3, 0.2;
}
probability ( hose ) {
  table 0.1, 0.9;
}
probability ( lawn | sky, hose ) {
  (rain, off) 0.8, 0.2;
  (clear, on) 0.9, 0.1;
  (grey, off) 0.2, 0.8;
  (rain, on) 1.0, 0.0;
  (clear, off) 0.0, 1.0;
  (grey, on) 0.95, 0.05;
}
`;
