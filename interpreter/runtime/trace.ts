/**
 * Where a script is. Generated code keeps no record of its position, which would slow every call;
 * instead each of its lines stands for one place in the script, and V8's own stack says which
 * lines are running.
 */

/** A line of JavaScript, counted from 1, in the compiled program or host file named `label`. */
export interface TraceEntry {
  readonly label: string;
  readonly line: number;
}

export type Trace = readonly TraceEntry[];

/** Innermost frames only: a runaway recursion has thousands, all alike. */
const FRAMES_KEPT = 48;

export function captureTrace(): Trace {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: Trace } = {};

  Error.stackTraceLimit = FRAMES_KEPT;
  Error.prepareStackTrace = toEntries;
  try {
    Error.captureStackTrace(holder, captureTrace);
    return holder.stack ?? [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function toEntries(_error: Error, sites: NodeJS.CallSite[]): Trace {
  return sites.map(
    (site: NodeJS.CallSite): TraceEntry => ({
      label: site.getFileName() ?? "",
      line: site.getLineNumber() ?? 0,
    }),
  );
}
