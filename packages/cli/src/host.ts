/** A stream that the command prints to. */
export interface Output {
  /** Whether a person is watching. */
  readonly isTTY?: boolean;
  /** The width of the terminal. */
  readonly columns?: number;
  /** Prints text. */
  write(text: string): unknown;
}

/** The parts of Node's `process` that the command uses. */
export interface HostProcess {
  /** Holds `inset_options` and `ipopt_options`. */
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Read when the model file is "-" or left out. */
  readonly stdin: AsyncIterable<Uint8Array> & Pick<Output, "isTTY">;
  /** Takes results. */
  readonly stdout: Output;
  /** Takes progress, warnings and errors. */
  readonly stderr: Output;
  /** Starts listening for Ctrl-C. */
  on(event: "SIGINT", listener: () => void): unknown;
  /** Stops listening for Ctrl-C. */
  off(event: "SIGINT", listener: () => void): unknown;
}

/** Where the command runs. */
export interface Host {
  /** What `--version` reports. */
  readonly version: string;
  /** Node's `process`, or a stand-in for it. */
  readonly process: HostProcess;
}

/** What the command's exit code means. */
export const exitCodes = { success: 0, notSolved: 1, badInput: 2 } as const;
