/**
 * `map`, `filter` and `reduce` of a list, as loops in place. In the library's version every script's
 * callbacks meet at one call, which V8 therefore cannot inline. Both take the same steps.
 */

import type { MethodLink } from "../syntax/tree.js";
import type { Context } from "./context.js";
import { COUNT_AND_POLL } from "./metering.js";

interface Walk {
  readonly args: number;
  /** The result before the first item. */
  start(args: readonly string[]): string;
  /** Statements that take `item` into `result`. */
  take(callback: string, result: string, item: string): string;
}

const WALKS: ReadonlyMap<string, Walk> = new Map([
  [
    "map",
    {
      args: 1,
      start: (): string => "[]",
      take: (callback: string, result: string, item: string): string =>
        `s=${callback}.invoke(room,undefined,1,${item});${append(result, "s")}`,
    },
  ],
  [
    "filter",
    {
      args: 1,
      start: (): string => "[]",
      take: (callback: string, result: string, item: string): string =>
        `s=${callback}.invoke(room,undefined,1,${item});if(s!==null&&s!==false){${append(result, item)}}`,
    },
  ],
  [
    "reduce",
    {
      args: 2,
      start: (args: readonly string[]): string => `${args[1]}`,
      take: (callback: string, result: string, item: string): string =>
        `${result}=${callback}.invoke(room,undefined,2,${result},${item});`,
    },
  ],
]);

function append(list: string, item: string): string {
  return `makeRoom(m,${list});${list}.push(${item});`;
}

/** Writes `if (…) { … } else`, to be followed by the general call, or nothing if `link` is no walk. */
export function walkInPlace(
  { out }: Context,
  owner: string,
  link: MethodLink,
  args: readonly string[],
  target: string,
): void {
  const walk = WALKS.get(link.name);
  const [callback] = args;
  if (walk?.args !== args.length || callback === undefined) {
    return;
  }

  const [result, index, item] = [out.temporary(), out.temporary(), out.temporary()];
  out.line(`if(isList(${owner})&&${callback}!==null&&${callback}.invoke!==undefined){`);
  out.line(`${COUNT_AND_POLL}${result}=${walk.start(args)};`, link.start);
  out.line(`for(${index}=0;${index}<${owner}.length;${index}++){`);
  out.line(
    `${COUNT_AND_POLL}${item}=${owner}[${index}];${walk.take(callback, result, item)}`,
    link.start,
  );
  out.line(`}${target}=${result};}else`);
}
