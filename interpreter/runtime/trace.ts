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
/** Enough to see past a built-in that is itself deep in a nested value. */
const FRAMES_SEARCHED = 5000;

/** What the label of every compiled program starts with. */
export const LABEL_PREFIX = "massbox:";

export function captureTrace(): Trace {
  const near = capture(FRAMES_KEPT);
  if (near.length < FRAMES_KEPT || near.some(isScript)) {
    return near;
  }
  return capture(FRAMES_SEARCHED).filter(isScript).slice(0, FRAMES_KEPT);
}

function isScript({ label }: TraceEntry): boolean {
  return label.startsWith(LABEL_PREFIX);
}

function capture(frames: number): Trace {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: Trace } = {};

  Error.stackTraceLimit = frames;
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
