/** The largest inputs that are read. Past one of these, a file is refused with an `InputError`. */
export const fileLimits = {
  /** Bytes in a file, after decompression. */
  bytes: 256 * 2 ** 20,
  /** How many times its own size gzip data may expand, beyond the first 16 MiB. */
  gzipRatio: 250,
  /** Variables, and also rows, in an .nl or MPS file. */
  dimension: 10_000_000,
  /** Operators and operands of one .nl expression that wait for further operands. */
  expressionDepth: 5_000_000,
  /** Bytes in a YAML or JSON file. */
  documentBytes: 16 * 2 ** 20,
  /** Characters in a YAML file. JSON that is not strict counts as YAML. */
  yamlCharacters: 4 * 2 ** 20,
  /** Keys, values and punctuation marks in a YAML file. */
  yamlTokens: 750_000,
  /** Lists, objects and strings other than keys in a JSON file. */
  jsonItems: 500_000,
  /** Levels of lists and mappings in a YAML or JSON file. */
  documentDepth: 64,
} as const;
