/** The largest model that is built or read. Anything larger is refused before memory is taken. */
export const LIMITS = {
  variables: 2 ** 24,
  /** Of one categorical variable. A state is an Int8Array. */
  values: 127,
  /** Lines of a quadratic model, literals of a formula, or entries of tables and matrices. */
  terms: 2 ** 26,
  /** Of a model file, once it is inflated. */
  fileBytes: 2 ** 31 - 1,
} as const;
