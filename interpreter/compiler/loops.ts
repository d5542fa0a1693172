/** Code for loops. Every turn costs a step, which is where an endless one is stopped. */

import type { ForIn, ForTo, While } from "../syntax/tree.js";
import { areNumbers, type Context, type Operand } from "./context.js";
import { jumpIf } from "./operations.js";
import { resolved } from "./scope.js";
import { bindVariable } from "./variables.js";

export const STEP = "if(--m.fuel<0)m.poll();";

/** `beginTurn` gets the statement that leaves the loop. */
function loop(
  context: Context,
  node: While | ForIn | ForTo,
  header: string,
  beginTurn: (leave: string) => void,
): void {
  const { out } = context;
  const label = out.label();

  out.loopDepth++;
  out.braces(`${label}:${header}`, (): void => {
    beginTurn(`break ${label};`);
    out.line(STEP, node.start);

    // Only the body may jump here: a `continue` in the condition would turn without a step.
    out.loops.push(label);
    context.block(node.body, null);
    out.loops.pop();
  });
  out.loopDepth--;
}

export function whileLoop(context: Context, node: While): void {
  loop(context, node, "for(;;)", (leave: string): void => {
    jumpIf(context, node.condition, false, leave);
  });
}

/** A list is walked live, so items that the body appends are visited too. */
export function forIn(context: Context, node: ForIn): void {
  const { out, resolution } = context;
  const [items, cursor, index] = [out.temporary(), out.temporary(), out.temporary()];

  context.evaluate(node.items, items);
  out.line(`${cursor}=isList(${items})?null:cursorOver(m,${items});`, node.items.start);

  loop(context, node, `for(${index}=0;;${index}++)`, (leave: string): void => {
    out.line(`if(${cursor}===null){if(${index}>=${items}.length)${leave}s=${items}[${index}];}`);
    out.line(`else if((s=${cursor}.next())===undefined)${leave}`, node.items.start);
    bindVariable(context, resolved(resolution.variables, node), "s");
  });
}

export function forTo(context: Context, node: ForTo): void {
  const { out, resolution } = context;
  const [from, last, counter] = [out.temporary(), out.temporary(), out.temporary()];
  const bounds: Operand[] = [
    { code: from, known: context.evaluate(node.from, from) },
    { code: last, known: context.evaluate(node.to, last) },
  ];

  let step = "1";
  let header = `for(${counter}=${from};${counter}<=${last};${counter}++)`;
  if (node.step !== null) {
    step = out.temporary();
    bounds.push({ code: step, known: context.evaluate(node.step, step) });

    // Multiplied rather than added up, so that a fractional step does not drift past the end.
    const turns = out.temporary();
    const within = `${step}>0?${counter}<=${last}:${counter}>=${last}`;
    header = `for(${turns}=0,${counter}=${from};${within};${counter}=${from}+ ++${turns}*${step})`;
  }

  const valid = [...areNumbers(...bounds), `${step}!==0`].join("&&");
  out.line(`if(!(${valid}))throw badLoopBounds(${from},${last},${step});`, node.start);

  loop(context, node, header, (): void => {
    bindVariable(context, resolved(resolution.variables, node), counter);
  });
}
